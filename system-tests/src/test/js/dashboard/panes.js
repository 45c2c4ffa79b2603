import assert from "node:assert/strict";
import { before, test } from "node:test";
import { open, start, WEB_DEMO } from "./session.js";

export function panesSuite() {
  /** @type {Awaited<ReturnType<typeof start>>} */
  let frsim;
  /** @type {import("./session.js").Dashboard} */
  let ui;
  /** @param {string} path */
  const get = async (path) => (await fetch(frsim.boardUrl + path)).text();
  /** @param {string} name */
  const lamp = (name) => ui.page.getByRole("img", { name }).waitFor();
  /** @param {import("./session.js").Dashboard} tab @param {string} name */
  const hold = async (tab, name) => {
    await tab.page.getByRole("button", { name, exact: true }).hover();
    await tab.page.mouse.down();
  };

  before(async () => {
    frsim = await start(WEB_DEMO);
    ui = await open(frsim.url);
  });

  test("typing reaches the UART, and what comes back stays text", async () => {
    await ui.shows("#terminal-uart0", "serving HTTP");
    await ui.type("<img src=x>\n");
    await ui.shows("#terminal-uart0", /<img src=x>.*address 10\.0\.2\.15/s);
    assert.equal(await ui.page.locator("#terminal-uart0 img").count(), 0);
  });

  test("the terminal obeys escape sequences, but not absurd counts", async () => {
    for (const sequence of ["[2000000000L", "[2000000000b", "[31mred", "[m\n"]) {
      await ui.page.keyboard.press("Escape");
      await ui.type(sequence);
    }
    await ui.shows("#terminal-uart0 .xterm-fg-1", "d");
  });

  test("Esc and then Tab leaves the terminal, and sends neither", async () => {
    await ui.type("left");
    await ui.page.keyboard.press("Escape");
    await ui.page.keyboard.press("Tab");
    assert.equal(await ui.page.locator(":focus").getAttribute("aria-controls"), "frames");
    await ui.type("here\n");
    await frsim.says(/lefthere/);
  });

  test("a button lights its LED, by mouse and by keyboard", async () => {
    await hold(ui, "button0");
    await lamp("led0 is lit");
    await ui.page.mouse.up();
    await lamp("led0 is dark");
    await ui.page.keyboard.press("Tab");
    await ui.page.keyboard.down(" ");
    await lamp("led1 is lit");
    await ui.page.keyboard.up(" ");
    await lamp("led1 is dark");
  });

  test("a button comes up when its tab closes", async () => {
    const other = await open(frsim.url);
    await hold(other, "button0");
    await lamp("led0 is lit");
    await other.page.close();
    await lamp("led0 is dark");
  });

  test("a button answers while paused, and comes up when a snapshot is restored", async () => {
    const button = ui.page.getByRole("button", { name: "button1" });
    await ui.move("Pause");
    await hold(ui, "button1");
    await ui.shows("#button-note", "keep button1 held");
    assert.equal(await button.getAttribute("aria-pressed"), "true");
    await ui.page.keyboard.press("F8");
    await lamp("led1 is lit");
    await ui.page.locator("#save").dispatchEvent("click");
    await ui.shows("#toast", "Saved");
    await ui.page.mouse.up();
    await ui.move("Restore");
    await lamp("led1 is lit");
    assert.equal(await button.getAttribute("aria-pressed"), "false");
    await ui.click("Run");
    await lamp("led1 is dark");
  });

  test("the demo's own page switches the LEDs and names the buttons", async () => {
    const served = await open(frsim.boardUrl);
    await served.click("Switch led1");
    await lamp("led1 is lit");
    await served.shows("#led1", "lit");
    await served.click("Switch led1");
    await lamp("led1 is dark");
    await hold(ui, "button2");
    await served.shows("#button2", "pressed");
    await served.shows("#button0", "released");
    await served.keepPicture("served");
    await ui.page.mouse.up();
    await served.shows("#button2", "released");
    await served.page.close();
  });

  test("frames can be filtered, opened and downloaded", async () => {
    await get("status.json?first");
    await ui.page.locator("#frame-filter").fill("get FIRST !arp");
    await ui.shows(".headline", "GET /status.json?first");
    assert.equal(await ui.page.locator(".frame").count(), 1);
    await ui.page.locator(".frame .fold").click();
    await ui.shows(".detail", /passed; record 1.*TCP: 10\.0\.2\.2:\d+ → 10\.0\.2\.15:80/s);
    await ui.shows("#status", "Running");
    await ui.page.locator("#frame-filter").clear();
    const capture = await ui.download("Download capture");
    assert.equal(capture.readUInt32LE(0), 0xa1b2c3d4);
    assert.ok(capture.includes("GET /status.json"));
  });

  test("Hold adds no rows, and the list follows again after a visit to another tab", async () => {
    await ui.page.getByLabel("Hold").check();
    const rows = await ui.page.locator(".frame").count();
    await get("held");
    await ui.shows("#frames-waiting", "new");
    assert.equal(await ui.page.locator(".frame").count(), rows);
    await ui.page.getByLabel("Hold").uncheck();
    await ui.tab("Warnings");
    for (let i = 0; i < 3; i++) await get("away");
    await ui.refreshed();
    await ui.tab("Frames");
    await ui.refreshed();
    const below = await ui.page
      .locator("#frames")
      .evaluate((list) => list.scrollHeight - list.scrollTop - list.clientHeight);
    assert.ok(below < 2, `${below} px are below the visible rows`);
  });

  test("the row being read stays, however many frames follow", async () => {
    const row = ui.page.locator(".frame").first();
    const text = await row.textContent();
    await row.locator(".fold").click();
    while ((await ui.page.locator(".frame").count()) < 520) {
      await Promise.all(Array.from({ length: 16 }, () => get("flood")));
    }
    assert.equal(await row.locator(".headline").textContent(), text);
    await ui.shows(".detail", "Ethernet");
    await row.locator(".fold").click();
  });

  test("a click on a frame takes the board back to it, and To latest returns", async () => {
    const row = ui.page.locator(".headline", { hasText: "GET /held" });
    const time = String(await row.locator(".name").first().textContent());
    await row.click();
    await ui.shows("#status", /Paused, .* in the past/);
    // The board stops at the end of the instruction during which the frame came.
    assert.ok(Math.abs(Number.parseFloat(await ui.text("#time")) - Number.parseFloat(time)) < 2e-6);
    await ui.shows(".frame.ahead", "GET /away");
    await ui.keepPicture("frame");
    await ui.move("To latest");
    await ui.lacks(".frame.ahead");
  });

  test("Restore stands at the saved moment, drops undone frames and keeps the timeline's past", async () => {
    await ui.page.locator("#frame-filter").fill("undone");
    await ui.move("Save");
    const saved = await ui.position();
    const snapshot = await ui.download("Download snapshot");
    await ui.click("Run");
    await get("undone");
    await ui.shows(".frame", "GET /undone");
    await ui.move("Restore");
    await ui.shows("#status", "Paused at the saved moment");
    assert.deepEqual(await ui.position(), saved);
    await ui.lacks(".frame");
    await ui.tab("Timeline");
    for (let i = 0; i < 5; i++) await ui.click("Zoom out");
    await ui.refreshed();
    assert.ok((await ui.wave("PA0")).changes >= 4);
    await ui.page.getByRole("img", { name: /IRQ 16 LAN.*IRQ 27 UART0 in.*PA0/ }).waitFor();

    await ui.click("Run");
    await ui.drop("board.snapshot", snapshot);
    assert.deepEqual(await ui.position(), saved);
    await ui.page.getByRole("img", { name: "nothing has changed yet" }).waitFor();
  });

  test("a signal is blank on the timeline where its past is unknown", async () => {
    await ui.click("Run");
    await ui.type("x");
    const { left } = await ui.wave("IRQ 27");
    const zero = Number(await ui.page.locator("#axis text").first().getAttribute("x"));
    assert.ok(left > zero, "the wave starts at the snapshot's time, not at 0");
  });

  test("a device's registers show by field", async () => {
    await ui.tab("Devices");
    await ui.page.locator("#device").selectOption("uart0");
    await ui.shows("#device-registers .field", "TXE=1");
  });

  test("the toolbar keeps to one row at 1,280 px, and nothing is cut off at 375 px", async () => {
    await ui.page.setViewportSize({ width: 1280, height: 720 });
    await ui.move("Pause");
    await ui.move("Step back");
    await ui.shows("#latest", "To latest");
    assert.ok(Number((await ui.page.locator("header").boundingBox())?.height) < 50);
    await ui.keepPicture("1280");
    await ui.page.setViewportSize({ width: 375, height: 720 });
    for (const tab of ["Timeline", "Frames"]) {
      await ui.tab(tab);
      const cutOff = await ui.page
        .locator("header, .bar, #pcb, dl")
        .locator("button, input, a, select, dd")
        .evaluateAll((all) =>
          all
            .filter(
              (each) =>
                each.getBoundingClientRect().right >
                Math.min(375, each.closest("section")?.getBoundingClientRect().right ?? 375),
            )
            .map((each) => each.outerHTML),
        );
      assert.deepEqual(cutOff, []);
    }
    await ui.keepPicture("375");
  });
}
