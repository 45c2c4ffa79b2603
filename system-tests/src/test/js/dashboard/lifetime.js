import assert from "node:assert/strict";
import { test } from "node:test";
import { open, start } from "./session.js";

export function lifetimeSuite() {
  test("short firmware ends frsim in a script, and stays for inspection at a terminal", async () => {
    const scripted = await start(["demo", "hello", "--web", "0"]);
    assert.deepEqual(await scripted.exited, [0, null]);

    const frsim = await start(["demo", "hello", "--web", "0"], { atTerminal: true });
    await frsim.says(/press Ctrl-C to leave/);
    const ui = await open(frsim.url);
    await ui.shows("#status", "Exited with status 0");
    await ui.shows("#terminal-uart0", "Hello from");
    frsim.child.stdin.write("\x03");
    await frsim.exited;
    await ui.page.close();
  });

  /** @type {Awaited<ReturnType<typeof start>>} */
  let frsim;
  /** @type {import("./session.js").Dashboard} */
  let ui;

  test("the crypto demo's terminal echoes and edits a line before it sends it", async () => {
    frsim = await start(["demo", "crypto", "--web", "0"]);
    ui = await open(frsim.url);
    await ui.shows("#status", "Running");
    await ui.type("hash sha1 6162xx");
    await ui.shows("#terminal-uart0", /hash\ssha1\s6162xx/);
    for (let i = 0; i < 2; i++) await ui.page.keyboard.press("Backspace");
    await ui.type("63\n");
    // RFC 3174: "abc".
    await ui.shows("#terminal-uart0", /616263\s*a9993e364706816aba3e25717850c26c9cd0d89d/);
  });

  test("the page stops looking live when frsim is silent, has ended or has restarted", async () => {
    frsim.child.kill("SIGSTOP");
    await ui.shows(".disconnected #status", "frsim is not answering");
    assert.equal(await ui.text("#speed"), "–");
    await ui.keepPicture("silent");
    frsim.child.kill("SIGCONT");
    await ui.shows("body:not(.disconnected) #status", "Running");
    frsim.child.kill();
    await ui.shows(".disconnected #status", "frsim has ended");
    await frsim.exited;
    await start(["run", "--web", new URL(frsim.url).port]);
    await ui.shows(".disconnected #status", "frsim has restarted");
  });
}
