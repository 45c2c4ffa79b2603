// VS Code's test client, with short forms of its requests and a check of all that it receives.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import ts from "typescript";

/** @type {Buffer[][]} The bytes that each connection has received. */
const transcripts = [];

export class Client extends DebugClient {
  /** All output so far, in whatever category. */
  printed = "";

  constructor() {
    super("", "", "frsim");
    this.defaultTimeout = 60_000;
    this.on("output", (event) => {
      this.printed += event.body.output;
    });
  }

  /** @type {(input: import("stream").Readable, output: import("stream").Writable) => void} */
  connect(input, output) {
    /** @type {Buffer[]} */
    const chunks = [];
    transcripts.push(chunks);
    input.on("data", (chunk) => chunks.push(chunk));
    super.connect(input, output);
  }

  /** @type {(command: string, args?: object) => Promise<any>} */
  ask = async (command, args) => (await this.customRequest(command, args)).body;

  /** @type {(expression: string, more?: object) => Promise<string>} */
  value = async (expression, more) => (await this.ask("evaluate", { expression, ...more })).result;

  /** @type {(variablesReference: number) => Promise<Record<string, any>>} */
  children = async (variablesReference) => {
    const { variables } = await this.ask("variables", { variablesReference });
    return Object.fromEntries(variables.map((/** @type {any} */ each) => [each.name, each]));
  };

  /** @type {(frameId: number, name: string) => Promise<number>} */
  scope = async (frameId, name) => {
    const { scopes } = await this.ask("scopes", { frameId });
    return scopes.find((/** @type {any} */ each) => each.name === name).variablesReference;
  };

  /** @type {(threadId: number) => Promise<any[]>} */
  stack = async (threadId) => (await this.ask("stackTrace", { threadId })).stackFrames;

  /**
   * Sends a request, and gives the body of the event that follows it.
   * @type {(event: string, command: string, args?: object) => Promise<any>}
   */
  eventAfter = async (event, command, args) =>
    (await Promise.all([this.waitForEvent(event), this.ask(command, { threadId: 1, ...args })]))[0].body;

  /** @param {string} text */
  async awaitPrinted(text) {
    while (!this.printed.includes(text)) {
      await this.waitForEvent("output");
    }
  }
}

/** Compiles each message against its type in Microsoft's declarations of the protocol. */
function checkMessages() {
  const lines = ['import type { DebugProtocol } from "@vscode/debugprotocol";'];
  for (const chunks of transcripts) {
    const texts = Buffer.concat(chunks)
      .toString()
      .split(/Content-Length: \d+\r\n\r\n/);
    assert.equal(texts.shift(), "");
    for (const [index, text] of texts.entries()) {
      const { seq, type, event, command, success } = JSON.parse(text);
      assert.equal(seq, index + 1);
      const name = type === "event" ? `${event}Event` : success ? `${command}Response` : "errorResponse";
      lines.push(`const m${lines.length}: DebugProtocol.${name[0].toUpperCase()}${name.slice(1)} = ${text};`);
    }
  }
  const directory = fs.mkdtempSync(fileURLToPath(new URL("../../../../target/dap-", import.meta.url)));
  const file = path.join(directory, "messages.ts");
  fs.writeFileSync(file, lines.join("\n"));
  const program = ts.createProgram([file], {
    strict: true,
    types: [],
    lib: ["lib.es5.d.ts"],
    skipLibCheck: true,
  });
  const problems = ts.getPreEmitDiagnostics(program).map((problem) => {
    const line = problem.file?.getLineAndCharacterOfPosition(problem.start ?? 0).line ?? 0;
    return `${ts.flattenDiagnosticMessageText(problem.messageText, "\n")} in ${lines[line]}`;
  });
  assert.deepEqual(problems, []);
}

/** @param {() => Promise<void>} test */
export function run(test) {
  test()
    .then(checkMessages)
    .catch((error) => {
      console.error(error);
      process.exit(1);
    });
}
