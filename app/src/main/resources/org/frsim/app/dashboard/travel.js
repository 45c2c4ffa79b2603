import { command } from "./api.js";

/**
 * Takes the board to an earlier moment, and resolves to whether it went. It does nothing while
 * another debugger is in control.
 * @param {number} nanos @param {{address?: number}} instruction the one to stop before, if any
 */
export async function travelTo(nanos, instruction = {}) {
  if (!document.body.classList.contains("in-control")) return false;
  return (await command("seek", { nanos: Math.round(nanos), ...instruction })) !== null;
}

/**
 * Dims the rows of a list that the board has yet to come to again. Each has a `data-nanos`.
 * @param {Element} list @param {import("./types.js").State} state
 */
export function dimFuture(list, { nanos, latestNanos }) {
  if (nanos === latestNanos && !list.querySelector(".ahead")) return;
  for (const row of list.children)
    row.classList.toggle("ahead", Number(row.getAttribute("data-nanos")) > nanos);
}
