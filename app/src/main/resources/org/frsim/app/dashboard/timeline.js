/** The timeline's window of time, and the ways to zoom it, pan it and point into it. */
import { ask } from "./api.js";
import { byId, setText } from "./dom.js";
import { duration, exactSeconds } from "./format.js";
import { travelTo } from "./travel.js";
import { drawAxis, drawLanes, Scale } from "./waves.js";

/** @import { Changes, Lane, State } from "./types.js" */

const MIN_SPAN = 100;
const MAX_SPAN = 1e14;
const DRAG_PIXELS = 4;
const SNAP_PIXELS = 5;
const KEY_STEP_PIXELS = 10;

const pane = byId("timeline");
const cursorLine = byId("cursor");

let span = 5e9;

/** The time at the right edge, or null to follow the board. @type {number | null} */
let end = null;

/** Where the cursor is, in pixels from the left. @type {number | null} */
let cursorX = null;

/** @type {{x: number, end: number, moved: boolean} | null} */
let drag = null;

/** @type {Lane[]} */
let lanes = [];
let times = { nanos: 0, latestNanos: 0 };
let fetchedFor = "";

byId("zoom-in").onclick = () => zoom(1 / 2);
byId("zoom-out").onclick = () => zoom(2);
byId("follow").onclick = () => {
  end = null;
  draw();
};
pane.addEventListener(
  "wheel",
  (event) => {
    // Over the names, the wheel scrolls the lanes.
    if (!scale().contains(xOf(event))) return;
    event.preventDefault();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX);
    else zoom(2 ** Math.max(-1, Math.min(1, event.deltaY / 200)), xOf(event));
  },
  { passive: false },
);
pane.addEventListener("pointerdown", (event) => {
  if (event.button !== 0 || !scale().contains(xOf(event))) return;
  pane.setPointerCapture(event.pointerId);
  drag = { x: xOf(event), end: scale().to, moved: false };
});
pane.addEventListener("pointermove", (event) => {
  cursorX = xOf(event);
  if (drag && (drag.moved || Math.abs(cursorX - drag.x) > DRAG_PIXELS)) {
    drag.moved = true;
    setEnd(drag.end + (drag.x - cursorX) * scale().nanosPerPixel);
    draw();
  } else {
    drawCursor();
  }
});
pane.addEventListener("pointerup", (event) => {
  cursorX = xOf(event);
  if (drag && !drag.moved) travelToCursor();
  drag = null;
});
pane.addEventListener("pointerleave", () => {
  cursorX = drag = null;
  drawCursor();
});
pane.addEventListener("keydown", (event) => {
  /** @param {number} pixels */
  const move = (pixels) => {
    const x = (cursorX ?? scale().right) + pixels;
    if (scale().contains(x)) cursorX = x;
    else pan(pixels);
    drawCursor();
  };
  const action = {
    ArrowLeft: () => move(-KEY_STEP_PIXELS),
    ArrowRight: () => move(KEY_STEP_PIXELS),
    "+": () => zoom(1 / 2, cursorX),
    "-": () => zoom(2, cursorX),
    Enter: travelToCursor,
  }[event.key];
  if (action) event.preventDefault();
  action?.();
});

/** @param {State} state @param {Changes} changes */
export async function showTimeline(state, changes) {
  if (changes.program) end = null;
  if (changes.past) {
    lanes = [];
    fetchedFor = "";
  }
  if (pane.hidden) return;
  const { left, right } = scale();
  const query = {
    span: Math.ceil(span),
    columns: right - left,
    ...(end === null ? {} : { to: Math.ceil(end) }),
  };
  const wanted = JSON.stringify([query, state.nanos]);
  if (wanted === fetchedFor) return;
  /** @type {{nanos: number, latestNanos: number, lanes: Lane[]} | null} */
  const picture = await ask("timeline", query).catch(() => null);
  if (!picture) return;
  fetchedFor = wanted;
  times = picture;
  lanes = picture.lanes;
  draw();
}

function scale() {
  const to = Math.max(span, end ?? times.latestNanos);
  return new Scale(to - span, to, pane.clientWidth);
}

/** @param {MouseEvent} event */
function xOf(event) {
  return event.clientX - pane.getBoundingClientRect().left;
}

/** @param {number} nanos */
function setEnd(nanos) {
  end = Math.max(span, Math.min(nanos, times.latestNanos + span / 2));
}

/** @param {number} pixels */
function pan(pixels) {
  setEnd(scale().to + pixels * scale().nanosPerPixel);
  draw();
}

/** Keeps the time at `x` in its place, or else the board's. @param {number} factor @param {number | null} x */
function zoom(factor, x = null) {
  const before = scale();
  const isBoardInView = before.from <= times.nanos && times.nanos <= before.to;
  const middle = isBoardInView ? times.nanos : before.to - span / 2;
  const anchor = x === null ? middle : Math.min(times.latestNanos, before.timeAt(x));
  const wanted = Math.max(MIN_SPAN, Math.min(MAX_SPAN, span * factor));
  const anchoredEnd = anchor + ((before.to - anchor) * wanted) / span;
  span = wanted;
  if (end !== null || anchor < times.latestNanos) setEnd(anchoredEnd);
  draw();
}

/** The cursor's time. It snaps to a change that is near, in any lane. */
function cursorTime() {
  const view = scale();
  if (cursorX === null || !view.contains(cursorX)) return null;
  const time = Math.round(view.timeAt(cursorX));
  let nearest = time;
  let distance = SNAP_PIXELS * view.nanosPerPixel;
  for (const change of lanes.flatMap(({ changes }) => changes)) {
    if (Math.abs(change - time) < distance) [nearest, distance] = [change, Math.abs(change - time)];
  }
  return nearest;
}

function travelToCursor() {
  const time = cursorTime();
  if (time !== null) travelTo(time);
}

function draw() {
  const view = scale();
  drawAxis(byId("axis"), view);
  drawLanes(byId("waves"), view, lanes, times.nanos);
  setText("span", duration(span));
  byId("follow").ariaPressed = String(end === null);
  drawCursor();
}

function drawCursor() {
  const time = cursorTime();
  const readout = byId("cursor-time");
  cursorLine.hidden = readout.hidden = time === null;
  if (time === null) return;
  const x = scale().x(time);
  const ago = times.nanos - time;
  readout.textContent = `${exactSeconds(time)} · ${duration(Math.abs(ago))} ${ago < 0 ? "ahead" : "ago"}`;
  cursorLine.style.left = `${x}px`;
  readout.style.left = `${Math.max(0, Math.min(x - readout.offsetWidth / 2, pane.clientWidth - readout.offsetWidth))}px`;
}
