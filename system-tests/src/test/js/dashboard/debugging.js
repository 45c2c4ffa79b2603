import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { demoImage, open, start, WEB_DEMO } from "./session.js";

export function debuggingSuite() {
  /** @type {Awaited<ReturnType<typeof start>>} */
  let frsim;
  /** @type {import("./session.js").Dashboard} */
  let ui;
  let directory = "";
  /** Sends a request that the board may never get to answer. @param {string} path */
  const request = (path) => void fetch(frsim.boardUrl + path).catch(() => {});

  before(async () => {
    directory = mkdtempSync(join(tmpdir(), "frsim-"));
    writeFileSync(join(directory, "main.c"), "/* unrelated */\n".repeat(300));
    frsim = await start(WEB_DEMO, { cwd: directory });
    ui = await open(frsim.url);
    await ui.shows("#terminal-uart0", "serving HTTP");
  });
  after(() => rmSync(directory, { recursive: true }));

  test("a demo shows its own source in any directory", async () => {
    await ui.shows("#source .target", "int main(void)");
    assert.equal(await ui.text("#source-warning"), "");
  });

  test("a breakpoint that moves says so, and one outside any function is refused", async () => {
    await ui.clickLineNumber("status_json", "uptime");
    await ui.shows("#toast", "Line 35 has no code to stop at, so the breakpoint is at line 39.");
    await ui.shows("#breakpoints", "main.c:39");
    await ui.removeBreakpoints();
    await ui.page.locator("#source .row", { hasText: "#define TELNET_PORT" }).locator(".gutter").click();
    await ui.shows("#toast", "Line 12 of main.c has no code.");
  });

  test("a breakpoint on a line that continues a statement is hit there", async () => {
    await ui.clickLineNumber("status_json", "link_mode(), mac[0]");
    await ui.shows("#source .marked", "link_mode(), mac[0]");
    request("status.json");
    await ui.shows("#status", "At a breakpoint");
    await ui.shows("#source .here", "link_mode(), mac[0]");
    await ui.shows("#stack", "status_json");
    await ui.removeBreakpoints();
  });

  test("a click on any stack frame marks that frame's line", async () => {
    const frames = await ui.page.locator("#stack button").all();
    assert.ok(frames.length >= 10);
    for (const frame of frames) {
      // A frame that has no line is named by its address, and shows in the disassembly.
      const place = await frame.locator(".name").textContent();
      await frame.click();
      await ui.page.locator(`.target[data-place$="${place}"]`).waitFor();
    }
  });

  test("the chosen frame's variables are typed and unfold, and watches follow them", async () => {
    await ui.page.locator("#stack button", { hasText: "respond" }).click();
    await ui.shows(".variable", /^connection\d+int/);
    await ui.click("exchange");
    await ui.click("*");
    await ui.shows(".variable", /^request"GET \/status\.json.*char ?\[64\]/);
    await ui.enter("#new-watch", "http_requests + 41");
    await ui.shows(".variable.watch", "http_requests + 4142");
    await ui.keepPicture("variables");
    await ui.click("Stop watching http_requests + 41");
    await ui.click("Arguments");
    await ui.click("Locals");
    await ui.click("Globals");
    await ui.shows(".variable", /^mac_address.*const uint8_t ?\[6\]/);
    for (const heading of ["Globals", "Arguments", "Locals"]) await ui.click(heading);
  });

  test("hovering over a name shows its value", async () => {
    await ui.enter("#place", "respond");
    await ui.page.locator("#source .text", { hasText: "http_requests++" }).hover();
    await ui.shows("#hover", "http_requests = 1");
  });

  test("the Memory box says what it shows", async () => {
    await ui.tab("Memory");
    /** @param {string} place @param {string | RegExp} meaning */
    const look = async (place, meaning) => {
      await ui.enter("#address", place);
      await ui.shows("#memory-meaning", meaning);
    };
    await look("mac_address", "The bytes of mac_address");
    await ui.shows("#dump", /^\w{8} {2}02 00 00 91 40 03/);
    const printed = (await ui.text("#dump")).slice(0, 8);
    await look("mac_address+3", "plus 3 bytes");
    await ui.shows("#dump", /^\w{8} {2}91 40 03/);
    await look(printed, `Memory, at 0x${printed}`);
    await look("exchange", "What exchange points to");
    await ui.shows("#dump", "GET /sta");
    await look("connection", /connection is not in memory here|The bytes of connection/);
    await ui.page.locator("#stack button").first().click();
    await look("R15", `What R15 points to, at 0x${await ui.text("#register-R15")}`);
    await ui.tab("Variables");
  });

  test("Step back undoes Step out, Over across a call, and eight Steps", async () => {
    const buttons = ["Step out", "Over", "Over", "Over", ...Array(8).fill("Step")];
    const positions = [];
    for (const button of buttons) {
      positions.push(await ui.position());
      await ui.move(button);
    }
    assert.match(positions[1][2], /^respond.*http\.c/);
    for (const position of positions.reverse()) {
      await ui.move("Step back");
      assert.deepEqual(await ui.position(), position);
    }
  });

  test("Reverse continue goes back to a breakpoint", async () => {
    await ui.clickLineNumber("bound", "serving HTTP");
    await ui.move("Reverse continue");
    await ui.shows("#status", "At a breakpoint");
    await ui.shows("#source .here", "serving HTTP");
    await ui.removeBreakpoints();
  });

  test("the disassembly steps by instruction, and takes breakpoints from the keyboard", async () => {
    await ui.tab("Disassembly");
    const pc = await ui.text("#register-PC");
    await ui.move("Step");
    await ui.page.locator("#disassembly .here", { hasNotText: pc }).waitFor();
    await ui.page.keyboard.press("Shift+F9");
    await ui.shows("#disassembly .here", pc);
    await ui.page.locator("#disassembly").press("ArrowDown");
    await ui.page.keyboard.press("Enter");
    await ui.page.locator("#disassembly .here + .marked").waitFor();
    await ui.page.keyboard.press("Enter");
    await ui.shows("#breakpoints", "Click a line number");
  });

  test("the disassembly has context before a function's start, and none of unmapped memory", async () => {
    await ui.enter("#place", "on_key");
    await ui.shows("#disassembly .row + .target .label", /^on_key$/);
    await ui.enter("#place", "70000000");
    await ui.lacks("#disassembly .row");
    assert.equal(
      await ui.page.locator("#disassembly").getAttribute("data-empty"),
      "Nothing is mapped at 0x70000000.",
    );
    await ui.tab("Source");
  });

  test("Reset stands at the first instruction, also while running", async () => {
    await ui.click("Run");
    await ui.move("Reset");
    await ui.shows("#status", "Paused at the first instruction");
    await ui.shows("#stack button", "start");
    await ui.move("Step out");
    await ui.shows("#status", "there is no caller to step out to");
  });

  test("Open stands paused, and keeps the breakpoints that still resolve", async () => {
    await ui.clickLineNumber("main", "print(");
    await ui.clickLineNumber("uart_put", "OF(");
    await ui.shows("#breakpoints", /main\.c.*uart\.c/);
    await ui.drop("tasks.elf", demoImage("tasks"));
    await ui.shows("#toast", /removed: main\.c:\d+\./);
    await ui.shows("#status", "Paused at the first instruction");
    await ui.move("Run");
    await ui.shows("#stack button", "uart_put");
    await ui.removeBreakpoints();
  });

  test("each task has its own stack and variables", async () => {
    await ui.clickLineNumber("sampler", "semaphore_signal");
    await ui.move("Run");
    await ui.shows("#status", "At a breakpoint");
    const option = ui.page.locator("#task option", { hasText: "heartbeat" });
    await ui.page.locator("#task").selectOption(await option.getAttribute("value"));
    await ui.page.locator("#stack button", { hasText: "heartbeat" }).click();
    // Ticks 20 and 40 are heartbeats, and the first sample is at tick 30.
    await ui.shows(".variable", /^beat2int/);
    await ui.removeBreakpoints();
  });

  test("the timeline has tasks, zooms, pans, and goes to the time under its cursor", async () => {
    await ui.move("Run");
    await ui.shows("#status", "Exited with status 0");
    await ui.tab("Timeline");
    await ui.page.getByRole("img", { name: /task \d \(heartbeat\).*IRQ/ }).waitFor();
    for (let i = 0; i < 2; i++) await ui.click("Zoom in");
    await ui.shows("#span", "1.25 s");
    const { x, y, width } = (await ui.page.locator("#timeline").boundingBox()) ?? assert.fail();
    const { mouse } = ui.page;
    const cursor = async () => Number.parseFloat(await ui.text("#cursor-time"));
    await mouse.move(x + width - 100, y + 40);
    await ui.shows("#cursor-time", /^\d+\.\d{9} s · .* ago$/);
    const pointedAt = await cursor();
    await mouse.wheel(0, -200);
    await ui.shows("#span", "625 ms");
    assert.ok(Math.abs((await cursor()) - pointedAt) < 0.02, "zooming keeps the time under the pointer");
    await ui.keepPicture("timeline");
    await mouse.down();
    await mouse.move(x + width - 30, y + 40, { steps: 2 });
    await mouse.up();
    await mouse.move(x + width - 100, y + 40);
    await ui.refreshed();
    await mouse.move(x + width - 101, y + 40);
    const earlier = await cursor();
    assert.ok(earlier < pointedAt - 0.04, "dragging to the right shows earlier times");
    await mouse.down();
    await mouse.up();
    await ui.shows("#status", "in the past");
    assert.ok(Math.abs(Number.parseFloat(await ui.text("#time")) - earlier) < 1e-5);
  });

  test("a damaged image is refused by name, and one that is opened on an ended board waits", async () => {
    await ui.drop("<b>.srec", Buffer.from("S1050000FFFF00\n"));
    await ui.shows("#toast", "checksum");
    await ui.move("To latest");
    await ui.move("Run");
    await ui.drop("hello.elf", demoImage("hello"));
    await ui.shows("#status", "Paused at the first instruction");
    await ui.page.getByRole("img", { name: "nothing has changed yet" }).waitFor();
    await ui.click("Run");
    await ui.shows("#terminal-uart0", "Hello from");
  });
}
