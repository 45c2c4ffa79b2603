// Starts `frsim dap` as an editor does. Usage: node launch.js DIRECTORY SHAPES_SOURCE
// The directory holds recursion.c, recursion.elf, and shapes.c compiled as firmware.elf.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { Client, run } from "./client.js";

const [cwd, shapesSource] = process.argv.slice(2);
const recursion = { path: `${cwd}/recursion.c` };
const RECURSIVE_CALL = 6;

/** @param {string} name */
const demo = (name) => fs.realpathSync(`firmware/demos/${name}/${name}.elf`);

/** @param {any[]} items */
const names = (items) => items.map((item) => item.name ?? item.label);

/** @param {string[]} args */
function frsim(...args) {
  const child = spawn("./frsim", args);
  process.on("exit", () => child.kill("SIGKILL"));
  return { child, status: once(child, "exit").then(([status]) => status) };
}

async function start() {
  const { child, status } = frsim("dap");
  const client = new Client();
  client.connect(child.stdout, child.stdin);
  await client.ask("initialize", { adapterID: "frsim", supportsInvalidatedEvent: true });
  return { client, child, status };
}

/** @param {Client} client */
async function refuseWrongConfigurations(client) {
  await assert.rejects(client.ask("launch", {}), /needs "program"/);
  await assert.rejects(client.ask("launch", { program: "none.elf" }), /none\.elf/);
  await assert.rejects(client.ask("launch", { program: demo("hello"), maxTime: "soon" }), /--max-time/);
  await assert.rejects(client.ask("launch", { program: demo("hello"), strict: "no" }), /true or false/);
  await assert.rejects(client.ask("launch", { args: ["--dap", "0"] }), /unknown option '--dap'/);
  await assert.rejects(client.ask("attach", {}), /only launches/);
}

/** @param {Client} client */
async function changeAnOuterFrame(client) {
  const outer = (await client.stack(1))[2];
  const variablesReference = await client.scope(outer.id, "Locals");
  assert.equal((await client.children(variablesReference)).n.value, "3");
  const changed = await client.ask("setVariable", { variablesReference, name: "keep", value: "n + 100" });
  assert.equal(changed.value, "103");
  assert.equal(await client.value("keep"), "0");

  await assert.rejects(client.value("keep = 1", { context: "hover" }));
  await client.eventAfter("invalidated", "evaluate", { expression: "keep = 1", context: "repl" });
  assert.equal((await client.ask("dataBreakpointInfo", { name: "n + 1" })).dataId, null);
}

/** @param {Client} client */
async function crash(client) {
  await client.ask("continue", { threadId: 1 });
  await client.awaitPrinted("login: ");
  await client.eventAfter("stopped", "pause");
  await assert.rejects(client.ask("exceptionInfo", { threadId: 1 }), /not stopped for a failure/);
  await client.eventAfter("stopped", "evaluate", { expression: "$pc = 0x70000000" });
  assert.equal((await client.eventAfter("stopped", "continue")).reason, "exception");
  const info = await client.ask("exceptionInfo", { threadId: 1 });
  assert.match(info.description, /0x70000000/);
  assert.match(info.details.stackTrace, /Registers:/);
}

async function debugAHostedProgram() {
  const { client, child, status } = await start();
  await refuseWrongConfigurations(client);
  const configuration = { program: "recursion.elf", board: "hosted", cwd, coverage: "c.info", timming: 1 };
  await client.eventAfter("initialized", "launch", configuration);
  await client.awaitPrinted("did you mean 'timing'");
  const { breakpoints } = await client.ask("setBreakpoints", {
    source: recursion,
    breakpoints: [
      { line: RECURSIVE_CALL, logMessage: "n is {n}, {nothing}" },
      { line: RECURSIVE_CALL, hitCondition: ">=3" },
      { line: RECURSIVE_CALL, hitCondition: "often" },
    ],
  });
  assert.equal(breakpoints[2].verified, false);
  const stop = await client.eventAfter("stopped", "configurationDone");
  assert.deepEqual(stop.hitBreakpointIds, [breakpoints[1].id]);
  assert.deepEqual(
    client.printed.match(/n is \d, <No symbol/g)?.map((line) => line[5]),
    ["3", "2", "1"],
  );
  await changeAnOuterFrame(client);
  const { targets } = await client.ask("gotoTargets", { source: recursion, line: 3 });
  assert.equal((await client.eventAfter("stopped", "goto", { targetId: targets[0].id })).reason, "goto");
  assert.equal((await client.stack(1))[0].line, 3);

  await client.ask("setBreakpoints", { source: recursion, breakpoints: [{ line: 4, logMessage: "test" }] });
  assert.equal((await client.eventAfter("stopped", "reverseContinue")).reason, "entry");
  await crash(client);

  let terminations = 0;
  client.on("terminated", () => terminations++);
  await client.eventAfter("terminated", "terminate");
  assert.match(fs.readFileSync(`${cwd}/c.info`, "utf8"), /FN:.*depth/);
  await client.ask("terminate");
  await client.ask("threads");
  assert.equal(terminations, 1);
  child.stdin.end();
  assert.equal(await status, 0);
}

/** @param {Client} client */
async function inspectShapes(client) {
  const main = (await client.stack(1))[1];
  const copy = (await client.children(await client.scope(main.id, "Locals"))).copy;
  const tilt = (await client.children(copy.variablesReference)).tilt;
  assert.equal(await client.value(tilt.evaluateName, { frameId: main.id, context: "watch" }), "-2");

  /** @param {string} text */
  const complete = async (text) =>
    names((await client.ask("completions", { text, column: text.length + 1, frameId: main.id })).targets);
  assert.deepEqual(await complete("1 + copy.ti"), ["tilt"]);
  assert.ok((await complete("cop")).includes("copy"));
  assert.deepEqual(await complete("monitor info boa"), ["boards"]);

  await client.eventAfter("stopped", "evaluate", { expression: "monitor reset", context: "repl" });
  assert.equal((await client.stack(1)).length, 1);
}

/** @param {Client} client */
async function listTasks(client) {
  await client.ask("setFunctionBreakpoints", { breakpoints: [] });
  const configuration = { program: demo("tasks"), args: ["--max-time", "50ms"] };
  const stop = await client.eventAfter("stopped", "restart", { arguments: configuration });
  const { threads } = await client.ask("threads");
  assert.ok(threads.length > 2, JSON.stringify(threads));
  const stackPointers = new Set();
  for (const { id, name } of threads) {
    assert.equal(name.endsWith("(running)"), id === stop.threadId);
    stackPointers.add(await client.value("$sp", { frameId: (await client.stack(id))[0].id }));
  }
  assert.equal(stackPointers.size, threads.length);
}

/** @param {Client} client */
async function chooseBetweenBoards(client) {
  const boards = {
    left: { extends: "mb91403", images: [demo("web")] },
    right: { extends: "mb91403", images: ["firmware.elf"] },
  };
  fs.writeFileSync(`${cwd}/pair.yaml`, JSON.stringify({ version: 1, boards }));
  await client.eventAfter("stopped", "restart", {
    arguments: { board: "pair.yaml", cwd, stopOnEntry: true },
  });
  const { threads } = await client.ask("threads");
  assert.deepEqual(names(threads), ["left: FR71", "right: FR71"]);
  const [left, right] = threads.map((/** @type {any} */ thread) => thread.id);

  await client.ask("setFunctionBreakpoints", { breakpoints: [{ name: "factorial" }] });
  assert.equal((await client.eventAfter("stopped", "continue", { threadId: left })).threadId, right);
  await client.ask("setFunctionBreakpoints", { breakpoints: [] });
  const name = await client.ask("evaluate", { expression: "square.name" });
  const byInstruction = { threadId: left, granularity: "instruction" };
  assert.equal((await client.eventAfter("stopped", "stepIn", byInstruction)).threadId, left);
  await assert.rejects(client.value("square.name"), /No symbol/);
  const { data } = await client.ask("readMemory", { memoryReference: name.memoryReference, count: 6 });
  assert.equal(Buffer.from(data, "base64").toString(), "square");

  const switched = await client.eventAfter("stopped", "evaluate", { expression: "monitor board right" });
  assert.equal(switched.threadId, right);
  assert.equal((await client.eventAfter("exited", "continue", { threadId: right })).exitCode, 3);
  assert.match(client.printed, /\[right\] result 41\n/);
}

async function debugTheChip() {
  const { client, status } = await start();
  const example = fs.readFileSync("editors/vscode/example/launch.json", "utf8");
  const configuration = JSON.parse(example.replace(/\$\{workspaceFolder}/, cwd)).configurations[0];
  await client.eventAfter("initialized", "launch", configuration);
  await client.ask("setFunctionBreakpoints", { breakpoints: [{ name: "factorial" }] });
  await client.eventAfter("stopped", "configurationDone");
  assert.equal((await client.stack(1))[0].source.path, shapesSource);
  await inspectShapes(client);
  assert.equal((await client.eventAfter("stopped", "restart")).reason, "breakpoint");
  await listTasks(client);
  await chooseBetweenBoards(client);
  await client.ask("disconnect");
  assert.equal(await status, 0);
}

/** Neovim sends SIGINT as soon as its `terminate` is answered. */
async function endALaunchWithASignal() {
  const { client, child, status } = await start();
  await client.ask("launch", { program: demo("web"), cwd, save: "end.snap" });
  await client.ask("configurationDone");
  await client.ask("terminate");
  child.kill("SIGINT");
  assert.equal(await status, 0);
  assert.ok(fs.existsSync(`${cwd}/end.snap`));
}

/** Neovim sends SIGTERM to a server that it has started, as soon as the session is over. */
async function endAServerWithASignal() {
  const { child, status } = frsim("run", demo("hello"), "--dap", "0");
  const [announcement] = await once(child.stderr, "data");
  const client = new Client();
  await client.start(Number(/:(\d+)/.exec(announcement)?.[1]));
  await client.ask("attach");
  await client.eventAfter("terminated", "configurationDone");
  assert.match(client.printed, /^Hello from the MB91403[^\r]*$/);
  child.kill("SIGTERM");
  assert.equal(await status, 0);
}

run(async () => {
  await debugAHostedProgram();
  await debugTheChip();
  await endALaunchWithASignal();
  await endAServerWithASignal();
});
