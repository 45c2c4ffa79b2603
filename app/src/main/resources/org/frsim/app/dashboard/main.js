import { ask } from "./api.js";
import { showBoard } from "./board.js";
import { showCode } from "./code.js";
import { byId, tabs } from "./dom.js";
import { showFrames } from "./frames.js";
import { showInspectors } from "./inspect.js";
import { showTerminals } from "./terminal.js";
import { showTimeline } from "./timeline.js";
import { showGone, showToolbar } from "./toolbar.js";
import { showWarnings } from "./warnings.js";

/** @import { State } from "./types.js" */

const RETRY_MILLIS = 2000;
const PANES = [
  showToolbar,
  showBoard,
  showTerminals,
  showCode,
  showInspectors,
  showFrames,
  showTimeline,
  showWarnings,
];

/** How much of each feed the page has. @type {Record<string, number>} */
const seen = {};

tabs(byId("watch-tabs"));

// The server sets the pace, by holding each request for a moment.
for (;;) {
  /** @type {State | Error} */
  const state = await ask("state", seen).catch((error) => error);
  if (state instanceof Error) {
    showGone(state instanceof TypeError ? "frsim has stopped" : state.message);
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLIS));
    continue;
  }
  for (const feed of /** @type {const} */ (["edges", "warnings", "frames"])) seen[feed] = state[feed].next;
  for (const terminal of state.terminals) seen[terminal.name] = terminal.next;
  await Promise.all(PANES.map((show) => show(state)));
}
