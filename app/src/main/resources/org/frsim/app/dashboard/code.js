/** The source and the disassembly, with their breakpoints. */
import { ask, command } from "./api.js";
import { byId, choose, fill, inputById, keyboardRows, make, setText, tabs, toast } from "./dom.js";
import { fileName, hex } from "./format.js";
import { highlight } from "./highlight.js";
import { chosenFrame, selection } from "./selection.js";
import { showStack } from "./stack.js";

/** @import { Changes, Code, Mark, State } from "./types.js" */

const source = byId("source");
const disassembly = byId("disassembly");
const place = inputById("place");

/** @type {Code | undefined} */
let code;

/** The rows at which the CPU stands, as places. @type {string[]} */
let here = [];

/** What to show at the next halt, instead of the PC. */
let placeAfterHalt = "";

let requests = 0;
let prefersSource = true;
let switching = false;

tabs(byId("code-tabs"), () => {
  if (!switching) prefersSource = !source.hidden;
  scrollToChosenRow();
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

/** @param {string} where empty for the PC */
export function showAfterHalt(where) {
  placeAfterHalt = where;
}

/** @param {State} state @param {Changes} changes */
export async function showCode({ status, hasFirmware, registers, breakpoints }, changes) {
  byId("code-pane").classList.toggle("empty", !hasFirmware);
  const halted = hasFirmware && status.kind !== "running";
  if (halted && changes.halt) {
    const where = placeAfterHalt;
    placeAfterHalt = "";
    await goTo(where);
    const top = selection.task === 0 ? code?.stack[0] : undefined;
    here = [`0x${hex(registers.PC)}`, `${top?.file}:${top?.line}`];
  } else if (hasFirmware && changes.program) {
    // A running board is mostly in some idle loop, and main says more.
    if (!(await goTo("main", false))) await goTo("");
  }
  markRows(halted ? here : [], breakpoints);
  showStack(halted ? code : undefined, () => goTo(""));
  fill(byId("breakpoints"), breakpoints, () =>
    breakpoints.length ? breakpoints.map(makeChip) : ["Click a line number to set a breakpoint."],
  );
}

/**
 * Shows a place, and resolves to whether there is one.
 * @param {string} where empty for the chosen stack frame
 */
export async function goTo(where, showsErrors = true) {
  const request = ++requests;
  try {
    /** @type {Code} */
    const answer = await ask("code", { place: where, ...chosenFrame() });
    if (request === requests) draw(answer);
    return true;
  } catch (error) {
    if (showsErrors && error instanceof Error) toast(error.message);
    return false;
  }
}

/** @param {Code} answer */
function draw(answer) {
  code = answer;
  const { file, line, firstLine, address, instructions, source: lines, warning } = answer;
  setText("code-title", fileName(file));
  byId("code-title").title = file;
  setText("source-warning", warning);
  source.dataset.empty = file
    ? `${file} was not found. --source-dir says where to look.`
    : "This code has no debug information.";
  disassembly.dataset.empty = `Nothing is mapped at 0x${hex(address)}.`;
  fill(source, [file, firstLine, lines], () =>
    highlight(lines).map((parts, index) =>
      makeRow(`${file}:${firstLine + index}`, `${firstLine + index}`, make("span", "text", ...parts)),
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
  markTarget(source, line - firstLine);
  markTarget(
    disassembly,
    instructions.findIndex((row) => row.address === address),
  );
  switching = true;
  byId("code-tabs").querySelectorAll("button")[prefersSource && lines.length ? 0 : 1].click();
  switching = false;
}

/** Marks the row that was gone to. @param {Element} list @param {number} index */
function markTarget(list, index) {
  list.querySelector(".target")?.classList.remove("target");
  list.children[index]?.classList.add("target");
  choose(list, list.children[index]);
}

function scrollToChosenRow() {
  for (const list of [source, disassembly]) {
    const row = list.querySelector(".chosen");
    if (row instanceof HTMLElement && !list.hidden) {
      const top = row.offsetTop - list.scrollTop;
      const rowsAbove = Math.round(list.clientHeight / 3 / row.offsetHeight);
      if (top < 2 * row.offsetHeight || top > list.clientHeight - 3 * row.offsetHeight) {
        list.scrollTop = row.offsetTop - rowsAbove * row.offsetHeight;
      }
    }
  }
}

/** @param {string} where */
async function toggleBreakpoint(where) {
  const outcome = await command("break", { place: where });
  if (outcome?.notice) toast(outcome.notice);
}

/** @param {string} where @param {string} number @param {Node[]} content */
function makeRow(where, number, ...content) {
  const gutter = make("span", "gutter", number);
  const row = make("div", "row", gutter, ...content);
  row.dataset.place = where;
  gutter.onclick = () => toggleBreakpoint(where);
  return row;
}

/** @param {string[]} current @param {Mark[]} breakpoints */
function markRows(current, breakpoints) {
  const marked = new Set(
    breakpoints.flatMap((mark) => [...mark.lines, ...mark.addresses.map((at) => `0x${hex(at)}`)]),
  );
  for (const row of byId("code-pane").querySelectorAll(".row")) {
    const where = row.getAttribute("data-place") ?? "";
    row.classList.toggle("here", current.includes(where));
    row.classList.toggle("marked", marked.has(where));
  }
}

/** A breakpoint on a line is named by the line that it is on, which may not be the one clicked. @param {Mark} mark */
function makeChip(mark) {
  const name = fileName(/:\d+$/.test(mark.place) ? (mark.lines[0] ?? mark.place) : mark.place);
  const chip = make("button", "", `${name} ×`);
  chip.ariaLabel = `Remove the breakpoint at ${name}`;
  chip.onclick = () => toggleBreakpoint(mark.place);
  return chip;
}
