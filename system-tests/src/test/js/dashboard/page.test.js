/** Chromium drives the dashboard of the web demo. The tests are one session, in this order. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { openDemo, ROOT } from "./session.js";

const { page, problems, boardUrl, shows, click, tab, type, close } = await openDemo();

after(close);
afterEach(() => assert.deepEqual(problems, []));

/** @param {string} link */
async function download(link) {
  const [file] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: link }).click(),
  ]);
  return readFileSync(await file.path());
}

/** @param {string} name @param {Uint8Array} content */
async function drop(name, content) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(file.bytes)], file.name));
      return transfer;
    },
    { name, bytes: [...content] },
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

test("typing reaches the UART, and what comes back stays text", async () => {
  await shows("#terminal-uart0", "serving HTTP");
  await type("<img src=x>\n");
  await shows("#terminal-uart0", /<img src=x>.*address 10\.0\.2\.15/s);
  assert.equal(await page.locator("#terminal-uart0 img").count(), 0);
});

test("the terminal obeys escape sequences, but not absurd counts", async () => {
  for (const sequence of ["[2000000000L", "[2000000000b", "[31mred", "[m\n"]) {
    await page.keyboard.press("Escape");
    await type(sequence);
  }
  await shows("#terminal-uart0 .xterm-fg-1", "d");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  assert.equal(await page.locator(":focus").getAttribute("aria-controls"), "frames");
  await type("m\n");
});

test("a button lights its LED, by mouse and by keyboard", async () => {
  await page.getByRole("button", { name: "button0" }).hover();
  await page.mouse.down();
  await page.getByRole("img", { name: "led0 is lit" }).waitFor();
  await page.mouse.up();
  await page.getByRole("img", { name: "led0 is dark" }).waitFor();
  await page.keyboard.press("Tab");
  await page.keyboard.down(" ");
  await page.getByRole("img", { name: "led1 is lit" }).waitFor();
  await page.keyboard.up(" ");
});

test("frames show decoded, with the filter's verdict, and can be downloaded", async () => {
  await (await fetch(`${boardUrl}status.json`)).json();
  await page.locator(".headline", { hasText: "GET /status.json" }).click();
  await shows(".detail", /passed; record 1.*TCP: 10\.0\.2\.2:\d+ → 10\.0\.2\.15:80/s);
  const capture = await download("Download capture");
  assert.equal(capture.readUInt32LE(0), 0xa1b2c3d4);
  assert.ok(capture.includes("GET /status.json"));
});

test("a breakpoint is hit, and a step can be taken back", async () => {
  await page.locator("#place").fill("on_key");
  await page.keyboard.press("Enter");
  await page.locator("#source .row", { hasText: "uart_put(0, key)" }).locator(".gutter").click();
  await shows("#breakpoints", "main.c:");
  await type("k");
  await shows("#status", "At a breakpoint");
  await shows("#source .here", "uart_put(0, key)");
  await shows("#stack", "on_key");

  await tab("Disassembly");
  const pc = String(await page.locator("#register-PC").textContent());
  await click("Step");
  await page.locator("#disassembly .here", { hasNotText: pc }).waitFor();
  await page.keyboard.press("Shift+F9");
  await shows("#disassembly .here", pc);
  await shows("#register-PC", pc);
  await page.getByRole("button", { name: "Remove the breakpoint" }).click();
  await shows("#breakpoints", "Click a line number");
});

test("the keyboard sets and removes a breakpoint", async () => {
  await page.locator("#disassembly").press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.locator("#disassembly .here + .marked").waitFor();
  await page.keyboard.press("Enter");
  await shows("#breakpoints", "Click a line number");
});

test("memory and device registers show", async () => {
  await tab("Memory");
  await page.locator("#address").fill("mac_address");
  await shows("#dump", "02 00 00 91 40 03");
  await tab("Devices");
  await page.locator("#device").selectOption("uart0");
  await shows("#device-registers .field", "TXE=1");
});

test("the timeline has the interrupts and the pins that changed", async () => {
  await tab("Timeline");
  await page.getByRole("img", { name: /IRQ 16 LAN.*IRQ 27 UART0 in.*PA0/ }).waitFor();
});

test("save and restore, also through a file", async () => {
  await click("Save");
  const snapshot = await download("Download snapshot");
  const time = String(await page.locator("#time").textContent());
  for (const comeBack of [() => click("Restore"), () => drop("board.snapshot", snapshot)]) {
    await click("Run");
    await page.locator("#time", { hasNotText: time }).waitFor();
    await click("Pause");
    await comeBack();
    await shows("#time", time);
  }
});

test("reset starts the firmware again", async () => {
  await click("Reset");
  await click("Run");
  await shows("#terminal-uart0", /requests.*web demo/s);
});

test("a dropped image runs, and one that is damaged is refused by name", async () => {
  await drop("<b>.srec", Buffer.from("S1050000FFFF00\n"));
  await shows("#toast", /<b>\.srec.*checksum/);
  await drop("hello.elf", readFileSync(join(ROOT, "firmware/demos/hello/hello.elf")));
  await shows("#images", "hello.elf");
  await click("Run");
  await shows("#terminal-uart0", /hello/i);
  await shows("#status", "Exited with status 0");
});

test("a broken rule shows as a warning, and a dead end as the status", async () => {
  const records = [
    "S309000F000084F0E0FF94", // and r15,@r0; bra .
    "S309000FFFFC000F0000DD", // The reset vector.
    "S70500000000FA",
  ];
  await drop("careless.srec", Buffer.from(records.join("\n")));
  await shows("#images", "careless.srec");
  await click("Run");
  await tab("Warnings");
  await shows(".warning", /r15-source.*0x000f0000/);
  await shows("#status.failed", "a loop on itself");
});
