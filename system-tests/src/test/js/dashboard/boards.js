import assert from "node:assert/strict";
import { test } from "node:test";
import { closeAll, open, start } from "./session.js";

const PAIR = "system-tests/src/test/js/dashboard/pair.yaml";

export function boardsSuite() {
  test("of several boards, the page starts on the selected one and follows a halt on another", async () => {
    const frsim = await start(["run", "--board", PAIR, "--select", "right", "--web", "0"]);
    const ui = await open(frsim.url);
    await ui.shows("#board-name", "right");
    await ui.shows("#wires", "uart1 ↔ left.uart1");
    await ui.shows("#images", "crypto.elf");
    await ui.move("Reset");

    await ui.click("Show the board left");
    await ui.shows("#images", "web.elf");
    await ui.move("Reset");
    await ui.tab("Disassembly");
    await ui.enter("#place", "main");
    await ui.shows("#disassembly .target .label", /^main$/);
    await ui.page.locator("#disassembly .target .gutter").click();
    await ui.shows("#breakpoints button", "0x");

    await ui.click("Show the board right");
    await ui.shows("#breakpoints", "Click a line number");
    await ui.click("Run");
    await ui.shows("#status", "left: At a breakpoint");
    await ui.shows("#board-name", "left");
    await ui.shows("#stack button", "main");
    await ui.keepPicture("pair");
    await closeAll();
  });

  test("a sibling board is drawn from its description", async () => {
    const ui = await open((await start(["run", "--board", "mb91f467d", "--web", "0"])).url);
    await ui.shows("#chip-name", "MB91F467D");
    await ui.shows("#memories", "idram");
    assert.equal(await ui.page.locator("#leds .led").count(), 16);
    assert.equal(await ui.page.locator("#jack").isVisible(), false);
    assert.ok(await ui.page.locator("#pcb").evaluate((pcb) => pcb.scrollHeight <= pcb.clientHeight));
    await ui.shows("#disassembly .target", /\S/);
    await ui.keepPicture("sibling");
    await closeAll();
  });

  test("a starter kit with erased flash waits for an image", async () => {
    const ui = await open((await start(["run", "--board", "mb91302-sk", "--web", "0"])).url);
    await ui.shows("#memories", "sdram");
    await ui.shows("#status", "No firmware");
    await closeAll();
  });

  test("under the monitor the page only looks, and follows its halts", async () => {
    const frsim = await start(["debug", "firmware/demos/tasks/tasks.elf", "--web", "0"]);
    const ui = await open(frsim.url);
    frsim.child.stdin.write("break sampler\ncontinue\n");
    await ui.shows("#status", "At a breakpoint, under a debugger");
    await ui.shows("#stack button", "sampler");
    await ui.shows("#source .here.marked", /\S/);
    assert.equal(await ui.page.locator("#run").getAttribute("aria-disabled"), "true");
    await ui.enter("#new-watch", "primes");
    frsim.child.stdin.write("print primes = 1234\n");
    await ui.shows(".variable.watch", "1234");
  });
}
