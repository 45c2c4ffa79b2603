import { command, decode } from "./api.js";
import { byId, make, tabs } from "./dom.js";

/** @import { Output, State } from "./types.js" */

/** xterm.js is a classic script, which index.html loads. @type {typeof import("xterm").Terminal} */
const Xterm = Reflect.get(window, "Terminal");

const MAX_TYPED = 4096;

/** xterm.js loops as often as these sequences ask, so a huge count would freeze the page. */
const COUNTED_SEQUENCES = "@ILMPSTXZb";
const MAX_COUNT = 1000;

/** @type {import("xterm").ITerminalOptions} */
const OPTIONS = {
  convertEol: true,
  fontFamily: getComputedStyle(byId("dump")).fontFamily,
  fontSize: 12,
  lineHeight: 1.25,
  logLevel: "off",
  rendererType: "dom",
  scrollback: 5000,
  theme: {
    background: "#0d1117",
    foreground: "#d6dde7",
    cursor: "#6db2ff",
    selection: "#6db2ff55",
    red: "#ff838c",
    green: "#5fd38d",
    yellow: "#f0c05a",
    blue: "#6db2ff",
    magenta: "#d2a8ff",
    cyan: "#56d4dd",
  },
};

class Terminal {
  #xterm = new Xterm(OPTIONS);
  #lastKey = "";

  /** Until the output from before the page opened is drawn: its questions are not answered again. */
  #catchingUp = true;

  /** @param {Output} output */
  constructor({ name, takesInput }) {
    const title = takesInput ? name.toUpperCase() : "Host calls";
    const screen = make("div", "");
    const view = make("div", "console", screen);
    Object.assign(view, { id: `terminal-${name}`, role: "tabpanel", ariaLabel: `${title} terminal` });
    const tab = make("button", "", title);
    tab.role = "tab";
    tab.setAttribute("aria-controls", view.id);
    byId("terminal-tabs").append(tab);
    byId("terminal-pane").append(view);

    const xterm = this.#xterm;
    xterm.open(screen);
    xterm.attachCustomKeyEventHandler((event) => !this.#isForThePage(event));
    for (const final of COUNTED_SEQUENCES) {
      xterm.parser.registerCsiHandler({ final }, ([count]) => Number(count) > MAX_COUNT);
    }
    xterm.onData((text) => takesInput && !this.#catchingUp && send(name, text));
    new ResizeObserver(() => this.#fit(screen)).observe(screen);
  }

  /** Resolves when the bytes are taken in. @param {Uint8Array} bytes */
  async write(bytes) {
    if (bytes.length > 0) await new Promise((resolve) => this.#xterm.write(bytes, () => resolve(true)));
    this.#catchingUp = false;
  }

  /** @param {HTMLElement} screen */
  #fit(screen) {
    const grid = screen.querySelector(".xterm-screen");
    if (screen.clientWidth > 0 && grid?.clientWidth) {
      const { cols, rows } = this.#xterm;
      const scrollBar = 12;
      this.#xterm.resize(
        Math.floor(((screen.clientWidth - scrollBar) * cols) / grid.clientWidth),
        Math.floor((screen.clientHeight * rows) / grid.clientHeight),
      );
    }
  }

  /** The debugger's keys, the clipboard's, and the ways to move the focus out. @param {KeyboardEvent} event */
  #isForThePage({ type, key, ctrlKey, shiftKey }) {
    const leaves = key === "Tab" && (shiftKey || this.#lastKey === "Escape");
    const forClipboard = ctrlKey && (key === "v" || (key === "c" && this.#xterm.hasSelection()));
    if (type === "keydown") this.#lastKey = key;
    return leaves || forClipboard || ["F8", "F9", "F10"].includes(key);
  }
}

/** @param {string} uart @param {string} text */
function send(uart, text) {
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length; at += MAX_TYPED) {
    command("type", { uart }, bytes.slice(at, at + MAX_TYPED));
  }
}

/** @type {Terminal[]} */
let terminals = [];

/** @param {State} state */
export async function showTerminals(state) {
  if (terminals.length < state.terminals.length) {
    terminals = state.terminals.map((output) => new Terminal(output));
    tabs(byId("terminal-tabs"));
  }
  await Promise.all(state.terminals.map(({ text }, index) => terminals[index].write(decode(text))));
}
