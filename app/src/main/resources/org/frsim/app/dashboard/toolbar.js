import { command, url } from "./api.js";
import { stepUnit } from "./code.js";
import { byId, inputById, setText, toast } from "./dom.js";
import { seconds } from "./format.js";

/** @import { State } from "./types.js" */

const SPEED_MILLIS = 1000;
const file = inputById("file");

let running = false;
let sample = { at: 0, nanos: 0, instructions: 0, halts: -1 };

/** @type {Record<string, () => unknown>} */
const ACTIONS = {
  run: () => command("move", { how: running ? "pause" : "run" }),
  step: () => command("move", { how: stepUnit() }),
  over: () => command("move", { how: `${stepUnit()}-over` }),
  back: () => command("move", { how: `${stepUnit()}-back` }),
  reset: () => command("reset"),
  save: async () => (await command("save")) && toast("Saved. Restore comes back to this moment."),
  restore: () => command("restore"),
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
  const id = { F8: "run", F9: event.shiftKey ? "back" : "step", F10: "over" }[event.key];
  if (id) {
    event.preventDefault();
    byId(id).click();
  }
});

/** @param {File | undefined} chosen */
async function load(chosen) {
  if (chosen && (await command("load", { name: chosen.name }, chosen))) toast(`Loaded ${chosen.name}.`);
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
  showStatus(status.kind, status.text + (status.canControl ? "" : ", under a debugger"));
  setText("run", running ? "Pause" : "Run");
  for (const button of document.querySelectorAll(".control")) {
    const isStep = ["step", "over", "back"].includes(button.id);
    const lacksSnapshot = button.id === "restore" && !state.hasSaved;
    const lacksFirmware = button.id !== "open" && status.kind === "empty";
    button.ariaDisabled = String(!status.canControl || (isStep && running) || lacksSnapshot || lacksFirmware);
  }
  byId("snapshot").hidden = !state.hasSaved;
  setText("time", seconds(state.nanos));
  setText("clock", `${Number((state.hertz / 1e6).toFixed(2))} MHz`);
  showSpeed(state);
}

/** @param {string} why */
export function showGone(why) {
  showStatus("failed", why);
  for (const button of document.querySelectorAll(".control")) button.ariaDisabled = "true";
}

/** @param {string} kind @param {string} text */
function showStatus(kind, text) {
  byId("status").className = kind;
  setText("status", text);
}

/** @param {State} state */
function showSpeed({ nanos, instructions, status }) {
  const at = performance.now();
  const millis = at - sample.at;
  if (!running || status.halts !== sample.halts) {
    setText("speed", "–");
  } else if (millis >= SPEED_MILLIS) {
    const times = (nanos - sample.nanos) / 1e6 / millis;
    const mips = (instructions - sample.instructions) / 1e3 / millis;
    setText("speed", `${times.toFixed(times < 10 ? 2 : 0)}× · ${mips.toFixed(mips < 10 ? 3 : 0)} MIPS`);
  } else {
    return;
  }
  sample = { at, nanos, instructions, halts: status.halts };
}
