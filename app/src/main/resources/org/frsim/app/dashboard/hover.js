/** Shows the value of the variable under the pointer in the source, while the board is paused. */
import { ask } from "./api.js";
import { byId, make } from "./dom.js";
import { chosenFrame } from "./selection.js";

/** @import { Changes, State, Variable } from "./types.js" */

const DELAY_MILLIS = 250;
const MARGIN = 8;

/** A name, with the members and simple subscripts that lead to it, as in `a->b[i].c`. */
const ACCESS_PATH = /(?:[A-Za-z_]\w*(?:\[\w+\])*(?:\.|->))*[A-Za-z_]\w*$/;

const source = byId("source");
const tip = byId("hover");
let paused = false;
let timer = 0;

source.addEventListener("pointermove", (event) => {
  hide();
  if (paused) timer = window.setTimeout(() => show(event.clientX, event.clientY), DELAY_MILLIS);
});
source.addEventListener("pointerleave", hide);
source.addEventListener("scroll", () => {
  tip.hidden = true;
});

/** @param {State} state @param {Changes} changes */
export function showHover({ status }, changes) {
  paused = status.kind !== "running";
  if (changes.halt) hide();
}

function hide() {
  clearTimeout(timer);
  timer = 0;
  tip.hidden = true;
}

/** @param {number} x @param {number} y */
async function show(x, y) {
  const request = timer;
  const expression = expressionAt(x, y);
  /** @type {Variable | null} */
  const variable = expression ? await ask("value", { expression, ...chosenFrame() }).catch(() => null) : null;
  if (!variable || request !== timer) return;
  tip.replaceChildren(`${expression} = ${variable.value}`, make("div", "name", variable.type));
  tip.style.left = "0";
  tip.hidden = false;
  tip.style.left = `${Math.max(MARGIN, Math.min(x, innerWidth - tip.offsetWidth - MARGIN))}px`;
  tip.style.top = `${y + 2 * MARGIN}px`;
}

/** Empty if there is no name there. @param {number} x @param {number} y */
function expressionAt(x, y) {
  const part = document.elementFromPoint(x, y);
  const line = part?.closest(".text");
  if (!line || part !== line) return "";
  let before = "";
  for (const node of line.childNodes) {
    const text = node.textContent ?? "";
    for (const word of node instanceof Text ? text.matchAll(/\w+/g) : []) {
      const end = word.index + word[0].length;
      const range = new Range();
      range.setStart(node, word.index);
      range.setEnd(node, end);
      const { left, right } = range.getBoundingClientRect();
      if (left <= x && x <= right) return ACCESS_PATH.exec(before + text.slice(0, end))?.[0] ?? "";
    }
    before += text;
  }
  return "";
}
