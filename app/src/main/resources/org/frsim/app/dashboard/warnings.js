/** The chip's rules that the firmware has broken. */
import { goTo, showAfterHalt } from "./code.js";
import { byId, make, setText } from "./dom.js";
import { fileName, hex, seconds } from "./format.js";
import { dimFuture, travelTo } from "./travel.js";

/** @import { Changes, State, Warning } from "./types.js" */

const list = byId("warnings");

/** @param {State} state @param {Changes} changes */
export function showWarnings(state, changes) {
  const { next, items } = state.warnings;
  if (changes.past) list.replaceChildren();
  list.append(...items.map(makeRow));
  dimFuture(list, state);
  setText("warning-count", next ? String(next) : "");
}

/** @param {Warning} warning */
function makeRow({ rule, detail, place, section, nanos, address, file, line }) {
  const row = make(
    "button",
    "warning",
    make("b", "", rule),
    ...(file ? [make("span", "link", `${fileName(file)}:${line}`)] : []),
    detail,
    make("div", "hint", `${seconds(nanos)} · ${place} · ${section}`),
  );
  row.dataset.nanos = `${nanos}`;
  row.title = "Show the code, and take the board back to it";
  row.onclick = async () => {
    const where = `0x${hex(address)}`;
    showAfterHalt(where);
    if (await travelTo(nanos, { address })) return;
    showAfterHalt("");
    goTo(where);
  };
  return row;
}
