import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { open, ROOT, start } from "./session.js";

const KIT = join(ROOT, "firmware/kit");
const KIT_SOURCES = ["start.S", "vectors.S", "system.c", "irq.c", "gpio.c", "uart.c", "print.c", "bytes.c"];
const SOURCE = readFileSync(new URL("careless.c", import.meta.url), "utf8");

export function ownFirmwareSuite() {
  /** @type {Awaited<ReturnType<typeof start>>} */
  let frsim;
  /** @type {import("./session.js").Dashboard} */
  let ui;
  let directory = "";
  const image = () => readFileSync(join(directory, "careless.elf"));

  before(async () => {
    directory = mkdtempSync(join(tmpdir(), "frsim-"));
    writeFileSync(join(directory, "careless.c"), SOURCE);
    const flags = [
      "-g",
      "-ffreestanding",
      "-nostdlib",
      `-I${KIT}/include`,
      `-T${KIT}/mb91403.ld`,
      "-Wl,--no-warn-rwx-segments,-n",
    ];
    const sources = ["careless.c", ...KIT_SOURCES.map((name) => join(KIT, "src", name))];
    execFileSync("fr30-elf-gcc", [...flags, ...sources, "-lgcc", "-o", "careless.elf"], { cwd: directory });
    frsim = await start(["run", "--web", "0"]);
    ui = await open(frsim.url);
  });
  after(() => rmSync(directory, { recursive: true }));

  test("an image that is opened on an empty board stands at its first instruction", async () => {
    await ui.shows("#status", "No firmware");
    await ui.drop("careless.elf", image());
    await ui.shows("#status", "Paused at the first instruction");
    await ui.shows("#stack button", "start");
  });

  test("a warning has its line, and a click takes the board back there", async () => {
    await ui.click("Run");
    await ui.tab("Warnings");
    await ui.shows(".warning", /reserved-address.*careless\.c:7/);
    await ui.page.locator(".warning").click();
    await ui.shows("#status", "in the past");
    await ui.shows("#source .here.target", "0x70000000");
    await ui.shows(".warning", `pc 0x${await ui.text("#register-PC")}`);
    await ui.keepPicture("warning");
  });

  test("Open clears the warnings, and the same breach is then reported again", async () => {
    await ui.drop("again.elf", image());
    await ui.lacks(".warning");
    await ui.click("Run");
    await ui.shows(".warning", "careless.c:7");
  });

  test("a second tab draws a toggling pin, and only one tab answers a terminal's query", async () => {
    const other = await open(frsim.url);
    await other.tab("Timeline");
    await other.page.locator("#timeline").pressSequentially("+".repeat(10));
    await other.refreshed();
    assert.ok((await other.wave("PA0")).changes > 50);
    await ui.type("q");
    await other.shows("#terminal-uart0", "(answer)");
    await Promise.all([ui.refreshed(), other.refreshed()]);
    await ui.type(".");
    assert.equal(await frsim.says(/5n(.*)\(end\)/), "(answer)");
    await other.page.close();
  });

  test("a terminal is at its end after output came while it was hidden, and scrolls from there", async () => {
    await ui.move("Pause");
    await ui.type("l");
    await ui.tab("UART1");
    await ui.click("Run");
    await frsim.says(/line 60\./);
    await ui.move("Pause");
    await ui.tab("UART0");
    await ui.shows("#terminal-uart0", "line 60.");
    await ui.page.locator("#terminal-uart0").hover();
    await ui.page.mouse.wheel(0, -100);
    await ui.page.locator("#terminal-uart0", { hasNotText: "line 60." }).waitFor();
    await ui.shows("#terminal-uart0", "line 50.");
  });

  test("a source file that has changed since the build gets a warning", async () => {
    writeFileSync(join(directory, "careless.c"), `\n\n${SOURCE}`);
    await ui.enter("#place", "main");
    await ui.shows(
      "#source-warning",
      /careless\.c may not be the file that was compiled: \w+ is not on line/,
    );
  });

  test("firmware with no symbols shows as disassembly, and a hang as the status", async () => {
    const records = [
      "S309000F000084F0E0FF94", // and r15,@r0; bra .
      "S309000FFFFC000F0000DD", // The reset vector.
      "S70500000000FA",
    ];
    await ui.drop("hang.srec", Buffer.from(records.join("\n")));
    await ui.click("Run");
    await ui.shows(".warning", /r15-source.*0x000f0000/);
    await ui.shows("#status.failed", "a loop on itself");
    await ui.shows("#disassembly .row + .row + .here", "000f0002");
  });
}
