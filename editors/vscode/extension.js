// Tells VS Code how to reach the debug adapter: start `frsim dap`, or connect to `frsim run --dap PORT`.
const fs = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");

/** @type {vscode.DebugAdapterDescriptorFactory} */
const adapters = {
  createDebugAdapterDescriptor({ configuration, workspaceFolder }) {
    if (configuration.request === "attach") {
      return new vscode.DebugAdapterServer(configuration.port, "127.0.0.1");
    }
    const command = vscode.workspace.getConfiguration("frsim", workspaceFolder).get("path", "frsim");
    return new vscode.DebugAdapterExecutable(locate(command), ["dap"], { cwd: workspaceFolder?.uri.fsPath });
  },
};

/**
 * VS Code says nothing if an adapter's command is missing, so it is looked for here.
 * @param {string} command a name on PATH, or an absolute path
 */
function locate(command) {
  const directories = path.isAbsolute(command) ? [""] : (process.env.PATH ?? "").split(path.delimiter);
  const name = process.platform === "win32" && !path.extname(command) ? `${command}.cmd` : command;
  const found = directories
    .map((directory) => path.resolve(directory, name))
    .find((file) => fs.existsSync(file) && fs.statSync(file).isFile());
  if (!found) {
    throw new Error(
      `Cannot find '${command}'. Put frsim on PATH, or its absolute path in the setting frsim.path.`,
    );
  }
  return found;
}

/** @type {vscode.DebugConfigurationProvider} */
const defaults = {
  /** F5 with no launch.json gives an empty configuration. The user is then asked for the image. */
  async resolveDebugConfiguration(folder, configuration) {
    const cwd = folder?.uri.fsPath;
    if (configuration.request) {
      return { cwd, ...configuration };
    }
    const program = await pickImage();
    return program ? { name: "frsim", type: "frsim", request: "launch", program, cwd } : undefined;
  },
};

/** @returns {Promise<string | undefined>} the path of one of the workspace's images */
async function pickImage() {
  const images = await vscode.workspace.findFiles("**/*.{elf,abs}", "**/node_modules/**", 200);
  if (images.length === 0) {
    return (await vscode.window.showOpenDialog({ title: "The image to debug" }))?.[0].fsPath;
  }
  const paths = images.map((image) => image.fsPath).sort();
  return paths.length === 1 ? paths[0] : vscode.window.showQuickPick(paths, { title: "The image to debug" });
}

/** @param {vscode.ExtensionContext} context */
exports.activate = (context) => {
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory("frsim", adapters),
    vscode.debug.registerDebugConfigurationProvider("frsim", defaults),
  );
};
