import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../../../../..", import.meta.url));

const QUIET_BROWSER = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** `$CHROMIUM`, or else the one on PATH. */
function browserPath() {
  const candidates = (process.env.PATH ?? "")
    .split(delimiter)
    .map((directory) => join(directory, "chromium"));
  const path = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!path) throw new Error("This suite needs chromium on PATH, or its path in CHROMIUM.");
  return path;
}

/** Starts the web demo on free ports, and opens its dashboard at the size of a laptop's window. */
export async function openDemo() {
  const executablePath = browserPath();
  const frsim = spawn("./frsim", ["demo", "--net", "user,forward=tcp:0:80", "--web", "0"], {
    cwd: ROOT,
    stdio: ["ignore", "ignore", "pipe"],
  });
  process.once("exit", () => frsim.kill());
  const exited = once(frsim, "exit");
  let said = "";
  /** @type {string} */
  const url = await new Promise((resolve, reject) => {
    exited.then(() => reject(new Error(`frsim ended: ${said}`)));
    frsim.stderr.on("data", (text) => {
      said += text;
      const found = said.match(/dashboard is at (\S+)\n/);
      if (found) resolve(found[1]);
    });
  });
  const browser = await chromium.launch({ executablePath, args: QUIET_BROWSER });
  const page = await browser.newPage({ viewport: { width: 1366, height: 720 } });
  page.setDefaultTimeout(60_000);
  /** Script errors, and requests to anywhere but the dashboard. @type {string[]} */
  const problems = [];
  page.on("pageerror", (error) => problems.push(String(error)));
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) problems.push(request.url());
  });
  await page.goto(url);

  return {
    page,
    problems,
    boardUrl: `http://127.0.0.1:${said.match(/localhost:(\d+)/)?.[1]}/`,
    /** Waits until some element holds the text. @param {string} selector @param {string | RegExp} text */
    shows: (selector, text) => page.locator(selector).filter({ hasText: text }).first().waitFor(),
    /** @param {string} name */
    click: (name) => page.getByRole("button", { name, exact: true }).click(),
    /** @param {string} name */
    tab: (name) => page.getByRole("tab", { name }).click(),
    /** @param {string} text */
    type: (text) => page.locator("#terminal-uart0 textarea").pressSequentially(text),
    async close() {
      await browser.close();
      frsim.kill();
    },
  };
}
