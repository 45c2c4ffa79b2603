/** Starts frsim and opens its dashboard, all in one Chromium. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../../../../..", import.meta.url));

/** The web demo, on free ports. */
export const WEB_DEMO = ["demo", "--net", "user,forward=tcp:0:80", "--web", "0"];

const TIMEOUT_MILLIS = Number(process.env.BROWSER_TIMEOUT_MILLIS ?? 60_000);
const LAPTOP = { width: 1366, height: 720 };
const QUIET_BROWSER = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** Script errors, and requests to anywhere but a page's own server. @type {string[]} */
export const problems = [];

const browser = await chromium.launch({ executablePath: browserPath(), args: QUIET_BROWSER });

/** @type {import("node:child_process").ChildProcess[]} */
const processes = [];
process.once("exit", killAll);

/** `$CHROMIUM`, or else the one on PATH. */
function browserPath() {
  const candidates = (process.env.PATH ?? "")
    .split(delimiter)
    .map((directory) => join(directory, "chromium"));
  const path = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!path) throw new Error("This suite needs chromium on PATH, or its path in CHROMIUM.");
  return path;
}

function killAll() {
  for (const child of processes.splice(0)) child.kill("SIGKILL");
}

/** Closes every page and ends every frsim. */
export async function closeAll() {
  await Promise.all(browser.contexts().map((context) => context.close()));
  killAll();
}

export async function quit() {
  await closeAll();
  await browser.close();
}

/** @param {string} name */
export function demoImage(name) {
  return readFileSync(join(ROOT, `firmware/demos/${name}/${name}.elf`));
}

/**
 * Starts frsim, and resolves once it has printed the dashboard's address.
 * @param {string[]} args
 * @param {{cwd?: string, atTerminal?: boolean}} options `atTerminal` runs it under script(1)
 */
export async function start(args, { cwd = ROOT, atTerminal = false } = {}) {
  const launcher = join(ROOT, "frsim");
  const child = atTerminal
    ? spawn("script", ["-qec", `exec '${[launcher, ...args].join("' '")}'`, "/dev/null"], { cwd })
    : spawn(launcher, args, { cwd });
  processes.push(child);
  const exited = once(child, "close");
  let said = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      said += text;
      child.emit("said");
    });
  }
  /** Waits until frsim has printed this, and returns the first group. @param {RegExp} pattern */
  const says = async (pattern) => {
    const ended = exited.then(() => "ended");
    while (!pattern.test(said)) {
      const event = await Promise.race([
        ended,
        once(child, "said", { signal: AbortSignal.timeout(TIMEOUT_MILLIS) }),
      ]);
      if (event === "ended") throw new Error(`frsim ended before ${pattern}: ${said}`);
    }
    return said.match(pattern)?.[1] ?? "";
  };
  const url = await says(/dashboard is at (\S+)\s/);
  return { child, exited, says, url, boardUrl: `http://127.0.0.1:${said.match(/localhost:(\d+)/)?.[1]}/` };
}

/** Opens a page in a window of a laptop's size. @param {string} url */
export async function open(url) {
  const page = await browser.newPage({ viewport: LAPTOP });
  page.setDefaultTimeout(TIMEOUT_MILLIS);
  page.on("pageerror", (error) => problems.push(String(error.stack)));
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) problems.push(request.url());
  });
  await page.goto(url);
  return new Dashboard(page);
}

/** What a user does on the page, and what they wait to see. */
export class Dashboard {
  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    this.page = page;
  }

  /** Waits until some element holds the text. @param {string} selector @param {string | RegExp} text */
  shows(selector, text) {
    return this.page.locator(selector).filter({ hasText: text }).first().waitFor();
  }

  /** Waits until no element matches. @param {string} selector */
  lacks(selector) {
    return this.page.locator(selector).first().waitFor({ state: "detached" });
  }

  /** @param {string} selector */
  async text(selector) {
    return String(await this.page.locator(selector).first().textContent());
  }

  /** @param {string} name */
  click(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** @param {string} name */
  tab(name) {
    return this.page.getByRole("tab", { name }).click();
  }

  /** @param {string} text */
  type(text) {
    return this.page.locator("#terminal-uart0 textarea").pressSequentially(text);
  }

  /** Fills a box, and presses Enter. @param {string} selector @param {string} text */
  async enter(selector, text) {
    await this.page.locator(selector).fill(text);
    await this.page.keyboard.press("Enter");
  }

  /** Goes to a function, and clicks the number of its line with this text. @param {string} where @param {string} text */
  async clickLineNumber(where, text) {
    await this.enter("#place", where);
    await this.shows("#source .target", where);
    await this.page.locator("#source .target ~ .row", { hasText: text }).first().locator(".gutter").click();
  }

  /** Waits until the page shows a state that the server sent after this call, and whose kind passes. */
  async refreshed(mustBeHalted = false) {
    await this.page.waitForRequest(/api\/state/);
    await this.page.waitForResponse(
      async (response) =>
        response.url().includes("api/state") &&
        !(mustBeHalted && (await response.json()).status.kind === "running"),
    );
    await this.page.waitForRequest(/api\/state/);
  }

  /** Presses a button of the toolbar, and waits until the page shows where the board has halted. @param {string} name */
  async move(name) {
    await Promise.all([
      this.page.waitForResponse((response) => response.request().method() === "POST"),
      this.click(name),
    ]);
    await this.refreshed(true);
  }

  /** The board's time, its PC and its line. */
  async position() {
    return [await this.text("#time"), await this.text("#register-PC"), await this.text("#stack button")];
  }

  async removeBreakpoints() {
    for (const chip of (await this.page.locator("#breakpoints button").all()).reverse()) await chip.click();
    await this.shows("#breakpoints", "Click a line number");
  }

  /** @param {string} link */
  async download(link) {
    const [file] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.getByRole("link", { name: link }).click(),
    ]);
    return readFileSync(await file.path());
  }

  /** Drops a file on the page, and waits for the message that names it. @param {string} name @param {Buffer} content */
  async drop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(
          new File([Uint8Array.from(atob(file.base64), (byte) => byte.charCodeAt(0))], file.name),
        );
        return transfer;
      },
      { name, base64: content.toString("base64") },
    );
    await this.page.dispatchEvent("main", "drop", { dataTransfer });
    await this.shows("#toast", name);
    await this.refreshed();
  }

  /** The box around a lane's wave on the timeline. @param {string} name */
  async wave(name) {
    const path = this.page.locator(`#waves [data-lane^="${name}"]`);
    await path.waitFor({ state: "attached" });
    const drawing = String(await path.getAttribute("d"));
    return { left: Number.parseFloat(drawing.slice(1)), changes: drawing.split("V").length - 1 };
  }

  /** Saves a picture for a person to look at, if `$SCREENSHOTS` names a directory. @param {string} name */
  async keepPicture(name) {
    const directory = process.env.SCREENSHOTS;
    if (directory) await this.page.screenshot({ path: join(directory, `${name}.png`), fullPage: true });
  }
}
