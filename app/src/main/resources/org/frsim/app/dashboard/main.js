/** Polls the server for the state of one board, and hands it to each pane. */
import { ask, Refusal, useBoard } from "./api.js";
import { showBoard } from "./board.js";
import { showCode } from "./code.js";
import { byId, tabs } from "./dom.js";
import { showFrames } from "./frames.js";
import { showHover } from "./hover.js";
import { showInspectors } from "./inspect.js";
import { selection } from "./selection.js";
import { showTerminals } from "./terminal.js";
import { showTimeline } from "./timeline.js";
import { showDisconnected, showToolbar } from "./toolbar.js";
import { showVariables } from "./variables.js";
import { showWarnings } from "./warnings.js";

/** @import { Changes, State } from "./types.js" */

const RETRY_MILLIS = 1000;
const SILENCE_MILLIS = 2500;
const FORBIDDEN = 403;
const PANES = [
  showToolbar,
  showBoard,
  showTerminals,
  showCode,
  showHover,
  showVariables,
  showInspectors,
  showFrames,
  showTimeline,
  showWarnings,
];

/** @type {State | undefined} */
let last;

/** Says which board to describe, and how much of each of its logs the page has. */
function nextQuery() {
  // The timeline asks for its own edges.
  /** @type {import("./api.js").Query} */
  const query = { edges: Number.MAX_SAFE_INTEGER };
  if (selection.board) query.board = selection.board;
  if (last?.board === selection.board) {
    Object.assign(query, { revision: last.revision, warnings: last.warnings.next, frames: last.frames.next });
    for (const terminal of last.terminals) query[terminal.name] = terminal.next;
  }
  return query;
}

/** @param {Error} error */
function explain(error) {
  if (!(error instanceof Refusal)) return "frsim has ended";
  return error.status === FORBIDDEN ? "frsim has restarted: open the address that it printed" : error.message;
}

/** @param {State} state @returns {Changes} */
function compare(state) {
  const board = state.board !== last?.board;
  const past = board || state.revision !== last?.revision;
  const running = state.status.kind === "running";
  const moved = state.status.halts !== last?.status.halts || state.status.kind !== last.status.kind;
  return {
    board,
    program: board || state.loads !== last?.loads,
    past,
    halt: past || moved || (!running && state.nanos !== last?.nanos),
  };
}

/** Goes to the board that the debugger has selected, at the start and when it halts. @param {State} state */
function followDebugger({ status }) {
  const halted = status.kind !== "running" && status.halts !== last?.status.halts;
  if (halted || status.board !== last?.status.board) selection.board = status.board;
}

tabs(byId("watch-tabs"));

// The server sets the pace, by holding each request for a moment.
for (;;) {
  const silence = setTimeout(() => showDisconnected("frsim is not answering"), SILENCE_MILLIS);
  /** @type {State | Error} */
  const state = await ask("state", nextQuery()).catch((error) => error);
  if (state instanceof Error) {
    clearTimeout(silence);
    showDisconnected(explain(state));
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLIS));
    continue;
  }
  const changes = compare(state);
  followDebugger(state);
  last = state;
  useBoard(state.board);
  if (changes.halt) Object.assign(selection, { task: 0, frame: 0 });
  // The panes ask the server too, so the silence is timed until they have finished.
  await Promise.all(PANES.map((show) => show(state, changes)));
  clearTimeout(silence);
}
