// Debugs shapes.c through a waiting frsim. Usage: node session.js PORT SOURCE
import assert from "node:assert/strict";
import fs from "node:fs";
import { Client, run } from "./client.js";

const [port, path] = process.argv.slice(2);
const client = new Client();
const { ask, children, scope, value: evaluate } = client;
const threadId = 1;
const sourceLines = fs.readFileSync(path, "utf8").split("\n");

/** @param {string} label */
const lineOf = (label) => 1 + sourceLines.findIndex((line) => line.includes(`/* ${label} */`));

/** @type {(command: string, reason: string, label?: string, more?: object) => Promise<any[]>} */
async function move(command, reason, label, more = {}) {
  const [stack] = await Promise.all([
    client.assertStoppedLocation(reason, label ? { path, line: lineOf(label) } : {}),
    ask(command, { threadId, ...more }),
  ]);
  return stack.body.stackFrames;
}

async function launch() {
  const initialized = client.waitForEvent("initialized");
  assert.ok((await client.initializeRequest()).body?.supportsStepBack);
  await ask("launch", { type: "frsim", request: "launch" });
  await initialized;
  const { breakpoints } = await ask("setBreakpoints", {
    source: { path },
    breakpoints: [{ line: lineOf("test"), condition: "n == 2" }, { line: 9999 }],
  });
  assert.deepEqual([breakpoints[0].verified, breakpoints[1].verified], [true, false]);
  const stack = await move("configurationDone", "breakpoint", "test");
  assert.deepEqual(
    stack.map((frame) => frame.name),
    ["factorial", "factorial", "factorial", "main", "system_start"],
  );
  return stack;
}

/** @param {any[]} stack */
async function inspect(stack) {
  assert.equal((await children(await scope(stack[1].id, "Locals"))).n.value, "3");
  const copy = (await children(await scope(stack[3].id, "Locals"))).copy;
  assert.equal(copy.type, "struct shape");
  const members = await children(copy.variablesReference);
  assert.deepEqual([members.tilt.value, members.color.value], ["-2", "GREEN"]);
  assert.equal((await children(await scope(stack[0].id, "Globals"))).calls.value, "3");

  const memory = await ask("readMemory", { memoryReference: members.name.memoryReference, count: 6 });
  assert.equal(Buffer.from(memory.data, "base64").toString(), "square");
  const pointer = await ask("evaluate", { expression: "&square.name[1]" });
  const tail = await ask("readMemory", { memoryReference: pointer.memoryReference, count: 5 });
  assert.equal(Buffer.from(tail.data, "base64").toString(), "quare");

  const here = stack[0].instructionPointerReference;
  const { instructions } = await ask("disassemble", {
    memoryReference: here,
    instructionOffset: -5,
    instructionCount: 10,
  });
  assert.equal(instructions.length, 10);
  assert.deepEqual([instructions[5].address, instructions[5].line], [here, lineOf("test")]);

  const devices = await children(await scope(stack[0].id, "Device registers"));
  const status = (await children(devices.uart0.variablesReference)).SSR0;
  assert.equal((await children(status.variablesReference)).RDRF.value, "0");
}

async function step() {
  await ask("setBreakpoints", { source: { path }, breakpoints: [] });
  await move("next", "step", "recurse");
  await move("stepIn", "step", "count");
  await move("next", "step", "test");
  assert.equal(await evaluate("calls"), "4");
  await move("stepBack", "step", "count");
  assert.equal(await evaluate("calls"), "3");
  await move("stepOut", "step", "recurse");

  const { dataId } = await ask("dataBreakpointInfo", { name: "calls" });
  await ask("setDataBreakpoints", { breakpoints: [{ dataId }] });
  await move("reverseContinue", "data breakpoint", "count");
  assert.equal(await evaluate("n"), "1");
  await ask("setDataBreakpoints", { breakpoints: [] });
}

/** The run goes back to its start, and the breakpoints count their hits afresh. */
async function restart() {
  const breakpoints = [{ line: lineOf("test"), hitCondition: "==2" }];
  await ask("setBreakpoints", { source: { path }, breakpoints });
  for (let round = 0; round < 2; round++) {
    await move("restart", "breakpoint", "test");
    assert.equal(await evaluate("calls"), "2");
  }
  await ask("setBreakpoints", { source: { path }, breakpoints: [] });
}

async function makeMistakes() {
  await assert.rejects(ask("evaluate", { expression: "nothing" }), /No symbol "nothing"/);
  await assert.rejects(ask("variables", { variablesReference: 12345 }), /not valid/);
  await assert.rejects(ask("scopes", { frameId: "top" }), /malformed/);
  await assert.rejects(ask("readMemory", {}), /malformed/);
  await assert.rejects(ask("noSuchRequest"));
}

async function pauseAndFinish() {
  const globals = await scope(1, "Globals");
  await ask("setVariable", { variablesReference: globals, name: "spin", value: "1" });
  await Promise.all([client.assertOutput("stdout", "result 41"), ask("continue", { threadId })]);
  await move("pause", "pause");
  await evaluate("spin = 0");
  const [exited] = await Promise.all([
    client.waitForEvent("exited"),
    client.waitForEvent("terminated"),
    ask("continue", { threadId }),
  ]);
  assert.equal(exited.body.exitCode, 3);
}

run(async () => {
  await client.start(Number(port));
  await inspect(await launch());
  await step();
  await restart();
  await makeMistakes();
  await pauseAndFinish();
  await client.stop();
});
