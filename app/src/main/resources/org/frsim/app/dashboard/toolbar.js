/** The buttons that run, step and load the board, and its status. */
import { command, url } from "./api.js";
import { stepUnit } from "./code.js";
import { byId, inputById, setText, toast } from "./dom.js";
import { duration, seconds } from "./format.js";

/** @import { State } from "./types.js" */

const SPEED_MILLIS = 1000;
/** The button that each key presses, without and with Shift. @type {Record<string, string[]>} */
const KEYS = { F8: ["run", "reverse"], F9: ["step", "back"], F10: ["over", "out"] };
const ONLY_WHEN_PAUSED = ["step", "over", "out", "back", "reverse"];

const file = inputById("file");

let running = false;
let sample = { at: 0, nanos: 0, instructions: 0, halts: -1, board: "" };

/** @type {Record<string, () => unknown>} */
const ACTIONS = {
  run: () => command("move", { how: running ? "pause" : "run" }),
  step: () => command("move", { how: stepUnit() }),
  over: () => command("move", { how: `${stepUnit()}-over` }),
  back: () => command("move", { how: `${stepUnit()}-back` }),
  out: () => command("move", { how: "out" }),
  reverse: () => command("move", { how: "run-back" }),
  latest: () => command("move", { how: "latest" }),
  reset: () => command("reset"),
  save: async () => (await command("save")) && toast("Saved. Restore comes back to this moment."),
  restore: async () => {
    const outcome = await command("restore");
    if (outcome?.notice) toast(`Restored. ${outcome.notice}`);
  },
  open: () => file.click(),
  theme: () => {
    const root = document.documentElement.style;
    const dark = root.colorScheme
      ? root.colorScheme === "dark"
      : matchMedia("(prefers-color-scheme: dark)").matches;
    root.colorScheme = dark ? "light" : "dark";
    localStorage.setItem("theme", root.colorScheme);
  },
};

for (const [id, action] of Object.entries(ACTIONS)) {
  const button = byId(id);
  button.onclick = () => button.ariaDisabled === "true" || action();
}
byId("snapshot").setAttribute("href", url("snapshot"));
document.documentElement.style.colorScheme = localStorage.getItem("theme") ?? "";

addEventListener("keydown", (event) => {
  const id = KEYS[event.key]?.[Number(event.shiftKey)];
  if (id) {
    event.preventDefault();
    byId(id).click();
  }
});

/** @param {File | undefined} chosen */
async function load(chosen) {
  const outcome = chosen && (await command("load", { name: chosen.name }, chosen));
  if (outcome) toast(`Loaded ${chosen.name}. ${outcome.notice || "The board waits for Run."}`);
  file.value = "";
}

file.onchange = () => load(file.files?.[0]);
addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) {
    event.preventDefault();
    byId("drop").hidden = false;
  }
});
byId("drop").ondragleave = () => {
  byId("drop").hidden = true;
};
addEventListener("drop", (event) => {
  event.preventDefault();
  byId("drop").hidden = true;
  load(event.dataTransfer?.files[0]);
});

/** @param {State} state */
export function showToolbar(state) {
  const { status } = state;
  running = status.kind === "running";
  document.body.classList.remove("disconnected");
  document.body.classList.toggle("in-control", status.canControl);
  showStatus(status.kind, describe(state));
  byId("latest").hidden = state.nanos === state.latestNanos;
  setText("run", running ? "Pause" : "Run");
  for (const button of document.querySelectorAll(".control")) {
    const isStep = ONLY_WHEN_PAUSED.includes(button.id);
    const lacksSnapshot = button.id === "restore" && !state.hasSaved;
    const lacksFirmware = button.id !== "open" && status.kind === "empty";
    button.ariaDisabled = String(!status.canControl || (isStep && running) || lacksSnapshot || lacksFirmware);
  }
  byId("snapshot").hidden = !state.hasSaved;
  setText("time", seconds(state.nanos));
  setText("clock", `${Number((state.hertz / 1e6).toFixed(2))} MHz`);
  showSpeed(state);
}

/** @param {State} state */
function describe({ status, boards, nanos, latestNanos }) {
  return [
    boards.length > 1 && status.kind !== "running" ? `${status.board}: ${status.text}` : status.text,
    ...(nanos < latestNanos ? [`${duration(latestNanos - nanos)} in the past`] : []),
    ...(status.canControl ? [] : ["under a debugger"]),
  ].join(", ");
}

/** Greys the panes, whose content is now out of date. @param {string} why */
export function showDisconnected(why) {
  document.body.classList.add("disconnected");
  document.body.classList.remove("in-control");
  showStatus("failed", why);
  setText("speed", "–");
  sample.halts = -1;
  for (const button of document.querySelectorAll(".control")) button.ariaDisabled = "true";
}

/** @param {string} kind @param {string} text */
function showStatus(kind, text) {
  byId("status").className = kind;
  byId("status").title = text;
  setText("status", text);
}

/** @param {State} state */
function showSpeed({ nanos, instructions, status, board }) {
  const at = performance.now();
  const millis = at - sample.at;
  if (!running || status.halts !== sample.halts || board !== sample.board) {
    setText("speed", "–");
  } else if (millis >= SPEED_MILLIS) {
    const times = (nanos - sample.nanos) / 1e6 / millis;
    const mips = (instructions - sample.instructions) / 1e3 / millis;
    setText("speed", `${times.toFixed(times < 10 ? 2 : 0)}× · ${mips.toFixed(mips < 10 ? 3 : 0)} MIPS`);
  } else {
    return;
  }
  sample = { at, nanos, instructions, halts: status.halts, board };
}
