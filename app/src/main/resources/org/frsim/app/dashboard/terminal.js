/** A terminal on each serial port, and one for semihosting. */
import { command, decode } from "./api.js";
import { byId, inputById, make, tabs } from "./dom.js";
import { LineEditor } from "./lineeditor.js";

/** @import { Changes, Output, State } from "./types.js" */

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

/** The sequences that xterm.js answers: device attributes, status reports and settings. */
const QUERIES = [{ final: "c" }, { prefix: ">", final: "c" }, { final: "n" }, { prefix: "?", final: "n" }];
const SETTING_QUERY = { intermediates: "$", final: "q" };

/** Esc is held back this long, in case Tab follows it to leave the terminal. */
const ESCAPE_MILLIS = 1000;

const lineModeBox = inputById("line-mode");

class Terminal {
  #xterm = new Xterm(OPTIONS);
  #send;
  #editor;
  #resizes;
  #escapeTimer = 0;
  #mayAnswer = false;

  /** Whether the next text that xterm.js sends is its answer to a query, rather than a key. */
  #isAnswering = false;

  /** @param {string} board @param {Output} output @param {boolean} lineMode */
  constructor(board, { name, takesInput }, lineMode) {
    this.takesInput = takesInput;
    this.lineMode = lineMode;
    /** @param {string} text */
    this.#send = (text) => takesInput && send(board, name, text);
    this.#editor = new LineEditor((text) => this.#xterm.write(text), this.#send);

    const title = takesInput ? name.toUpperCase() : "Semihosting";
    const screen = make("div", "");
    this.view = make("div", "console", screen);
    Object.assign(this.view, { id: `terminal-${name}`, role: "tabpanel", ariaLabel: `${title} terminal` });
    const tab = make("button", "", title);
    tab.role = "tab";
    tab.setAttribute("aria-controls", this.view.id);
    byId("terminal-tabs").append(tab);
    byId("terminals").append(this.view);

    const xterm = this.#xterm;
    xterm.open(screen);
    xterm.attachCustomKeyEventHandler((event) => this.#isForTheTerminal(event));
    for (const final of COUNTED_SEQUENCES) {
      xterm.parser.registerCsiHandler({ final }, ([count]) => Number(count) > MAX_COUNT);
    }
    for (const query of QUERIES) xterm.parser.registerCsiHandler(query, () => this.#ignoresQuery());
    xterm.parser.registerDcsHandler(SETTING_QUERY, () => this.#ignoresQuery());
    xterm.onData((text) => this.#take(text));
    this.#resizes = new ResizeObserver(() => this.#fit(screen));
    this.#resizes.observe(screen);
  }

  /** Resolves when the output has been drawn. @param {Output} output */
  async show({ text, unanswered }) {
    const bytes = decode(text);
    await this.#write(bytes.subarray(0, bytes.length - unanswered), false);
    await this.#write(bytes.subarray(bytes.length - unanswered), true);
  }

  /** @param {boolean} on */
  setLineMode(on) {
    this.lineMode = on;
    this.#editor.clear();
    this.#xterm.focus();
  }

  dispose() {
    this.#resizes.disconnect();
    this.#xterm.dispose();
    this.view.remove();
  }

  /** @param {Uint8Array} bytes @param {boolean} mayAnswer */
  async #write(bytes, mayAnswer) {
    this.#mayAnswer = mayAnswer;
    if (bytes.length > 0) await new Promise((resolve) => this.#xterm.write(bytes, () => resolve(true)));
  }

  /** Of several tabs, only the first to get a query answers it. */
  #ignoresQuery() {
    this.#isAnswering = this.#mayAnswer;
    queueMicrotask(() => {
      this.#isAnswering = false;
    });
    return !this.#mayAnswer;
  }

  /** @param {string} text */
  #take(text) {
    if (this.lineMode && this.takesInput && !this.#isAnswering) this.#editor.take(text);
    else this.#send(text);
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

  /** The page keeps the debugger's keys, the clipboard's, and those that move the focus out. @param {KeyboardEvent} event */
  #isForTheTerminal({ type, key, ctrlKey, shiftKey }) {
    if (type === "keydown") {
      const leaves = key === "Tab" && (shiftKey || this.#escapeTimer !== 0);
      this.#releaseEscape(!leaves);
      if (key === "Escape")
        this.#escapeTimer = window.setTimeout(() => this.#releaseEscape(true), ESCAPE_MILLIS);
      if (leaves || key === "Escape") return false;
    }
    const forClipboard = ctrlKey && (key === "v" || (key === "c" && this.#xterm.hasSelection()));
    return !forClipboard && !["F8", "F9", "F10"].includes(key);
  }

  /** @param {boolean} sendsIt */
  #releaseEscape(sendsIt) {
    if (this.#escapeTimer !== 0 && sendsIt) this.#take("\x1b");
    clearTimeout(this.#escapeTimer);
    this.#escapeTimer = 0;
  }
}

/** @param {string} board @param {string} uart @param {string} text */
function send(board, uart, text) {
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length; at += MAX_TYPED) {
    command("type", { board, uart }, bytes.slice(at, at + MAX_TYPED));
  }
}

/** @type {Terminal[]} */
let terminals = [];

lineModeBox.onchange = () => visibleTerminal()?.setLineMode(lineModeBox.checked);

function visibleTerminal() {
  return terminals.find(({ view }) => !view.hidden);
}

function showInputControls() {
  byId("terminal-input").hidden = !visibleTerminal()?.takesInput;
  lineModeBox.checked = visibleTerminal()?.lineMode ?? false;
}

/** @param {State} state @param {Changes} changes */
export async function showTerminals(state, changes) {
  if (changes.board) {
    for (const terminal of terminals) terminal.dispose();
    byId("terminal-tabs").replaceChildren();
    terminals = state.terminals.map((output) => new Terminal(state.board, output, state.lineMode));
    if (terminals.length > 0) tabs(byId("terminal-tabs"), showInputControls);
    showInputControls();
  }
  await Promise.all(state.terminals.map((output, index) => terminals[index].show(output)));
}
