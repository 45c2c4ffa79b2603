import { ask, command } from "./api.js";
import { byId, choose, fill, inputById, keyboardRows, make, setText, tabs, toast } from "./dom.js";
import { fileName, hex } from "./format.js";
import { highlight } from "./highlight.js";

/** @import { Code, Mark, State } from "./types.js" */

const source = byId("source");
const disassembly = byId("disassembly");
const place = inputById("place");

/** @type {Code | undefined} */
let code;
let shownHalt = "";
let prefersSource = true;
let switching = false;

tabs(byId("code-tabs"), () => {
  if (!switching) prefersSource = !source.hidden;
  centre();
});
keyboardRows(source);
keyboardRows(disassembly);
place.addEventListener("keydown", (event) => {
  if (event.key === "Enter") goTo(place.value.trim());
});

/** Steps go by what the user is looking at. */
export function stepUnit() {
  return !source.hidden && code?.source.length ? "line" : "instruction";
}

/** @param {State} state */
export async function showCode({ status, registers, breakpoints, loads, images }) {
  byId("code-pane").classList.toggle("empty", status.kind === "empty");
  if (status.kind === "empty") return;
  const running = status.kind === "running";
  const halt = running ? `${loads}` : `${loads} ${status.halts} ${registers.PC}`;
  const isFirstLook = !code || !shownHalt.startsWith(`${loads}`);
  if (halt !== shownHalt && (isFirstLook || !running)) {
    // A running board is mostly in some library's idle loop, and main says more.
    const found = running && images.length > 0 && (await goTo("main", false));
    if (!found) await goTo("");
  }
  shownHalt = halt;
  markRows(running, registers.PC, breakpoints);
  showStack(running);
  fill(byId("breakpoints"), breakpoints, () =>
    breakpoints.length ? breakpoints.map(makeChip) : ["Click a line number to set a breakpoint."],
  );
}

/** An empty place is the PC. @param {string} where */
async function goTo(where, complain = true) {
  try {
    code = /** @type {Code} */ (await ask("code", { place: where }));
  } catch (error) {
    if (complain && error instanceof Error) toast(error.message);
    return false;
  }
  const { file, line, firstLine, address, instructions } = code;
  const lines = code.source;
  setText("code-title", fileName(file));
  source.dataset.empty = file ? `${file} was not found.` : "This code has no debug information.";
  fill(source, [file, firstLine, lines], () =>
    highlight(lines).map((parts, index) =>
      makeRow(`${file}:${firstLine + index}`, `${firstLine + index}`, make("span", "", ...parts)),
    ),
  );
  fill(disassembly, instructions, () =>
    instructions.map((row) =>
      makeRow(
        `0x${hex(row.address)}`,
        hex(row.address),
        make("span", "label", row.label),
        make("span", "", row.text),
      ),
    ),
  );
  choose(source, source.children[line - firstLine]);
  choose(disassembly, disassembly.children[instructions.findIndex((row) => row.address === address)]);
  switching = true;
  byId("code-tabs").querySelectorAll("button")[prefersSource && lines.length ? 0 : 1].click();
  switching = false;
  return true;
}

function centre() {
  for (const list of [source, disassembly]) {
    const row = list.querySelector(".chosen");
    if (row instanceof HTMLElement && !list.hidden) {
      const top = row.offsetTop - list.scrollTop;
      const rowsAbove = Math.round(list.clientHeight / 3 / row.offsetHeight);
      if (top < 20 || top > list.clientHeight - 60)
        list.scrollTop = row.offsetTop - rowsAbove * row.offsetHeight;
    }
  }
}

/** @param {string} where @param {string} number @param {Node[]} content */
function makeRow(where, number, ...content) {
  const gutter = make("span", "gutter", number);
  const row = make("div", "row", gutter, ...content);
  row.dataset.place = where;
  gutter.onclick = () => command("break", { place: where });
  return row;
}

/** @param {boolean} running @param {number} pc @param {Mark[]} breakpoints */
function markRows(running, pc, breakpoints) {
  const top = code?.stack[0];
  const here = running ? [] : [`0x${hex(pc)}`, `${top?.file}:${top?.line}`];
  const marked = new Set(
    breakpoints.flatMap((mark) => [...mark.lines, ...mark.addresses.map((at) => `0x${hex(at)}`)]),
  );
  for (const row of byId("code-pane").querySelectorAll(".row")) {
    const where = row.getAttribute("data-place") ?? "";
    row.classList.toggle("here", here.includes(where));
    row.classList.toggle("marked", marked.has(where));
  }
}

/** @param {Mark} mark */
function makeChip(mark) {
  const chip = make("button", "", `${fileName(mark.place)} ×`);
  chip.ariaLabel = `Remove the breakpoint at ${fileName(mark.place)}`;
  chip.onclick = () => command("break", { place: mark.place });
  return chip;
}

/** @param {boolean} running */
function showStack(running) {
  const stack = running ? [] : (code?.stack ?? []);
  fill(byId("stack"), stack, () => {
    const rows = stack.map((frame) => {
      const address = `0x${hex(frame.address)}`;
      const where = frame.file ? `${frame.file}:${frame.line}` : address;
      const row = make(
        "button",
        "",
        make("span", "", frame.function || "?"),
        make("span", "name", fileName(where)),
      );
      row.onclick = async () => (await goTo(where, false)) || goTo(address);
      return row;
    });
    return rows.length ? rows : [make("span", "hint", "Pause to see it.")];
  });
}
