import { byId, inputById } from "./dom.js";
import { duration } from "./format.js";

/** @import { Edge, Lane, State } from "./types.js" */

const MAX_EDGES = 4000;
const LABEL_WIDTH = 160;
const LANE_HEIGHT = 22;
const AXIS_HEIGHT = 24;
const DIVISIONS = 5;

const canvas = /** @type {HTMLCanvasElement} */ (byId("waves"));

/** @type {Map<string, Edge[]>} */
const history = new Map();
let loads = 0;

/** @param {State} state */
export function showTimeline(state) {
  if (state.loads !== loads) history.clear();
  loads = state.loads;
  for (const edge of state.edges.items) {
    const edges = history.get(edge.lane) ?? [];
    // Time has gone back, and the old future is no more.
    while ((edges.at(-1)?.nanos ?? 0) > edge.nanos) edges.pop();
    edges.push(edge);
    history.set(edge.lane, edges.length > 2 * MAX_EDGES ? edges.slice(-MAX_EDGES) : edges);
  }
  if (!byId("timeline").hidden) draw(state);
}

/** @param {State} state */
function draw({ lanes, nanos }) {
  const width = canvas.clientWidth;
  const height = AXIS_HEIGHT + Math.max(3, lanes.length) * LANE_HEIGHT + 4;
  canvas.style.height = `${height}px`;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  if (!pen) return;
  // The style sheet names the colours, so that they follow the theme.
  const style = getComputedStyle(canvas);
  const span = Number(inputById("span").value);
  const right = width - 12;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `${style.fontSize} ${style.fontFamily}`;
  pen.textAlign = "right";
  for (let division = 0; division <= DIVISIONS; division++) {
    const x = Math.round(right - ((right - LABEL_WIDTH) * division) / DIVISIONS);
    pen.fillStyle = style.borderTopColor;
    pen.fillRect(x, AXIS_HEIGHT - 4, 1, height);
    pen.fillStyle = style.color;
    pen.fillText(division ? `−${duration((span * division) / DIVISIONS)}` : "now", x + 4, 15);
  }
  pen.textAlign = "left";
  const sorted = lanes.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  canvas.ariaLabel = `Over time: ${sorted.map(({ name }) => name).join(", ") || "nothing has changed yet"}`;
  sorted.forEach((lane, index) => {
    const base = AXIS_HEIGHT + (index + 1) * LANE_HEIGHT - 5.5;
    pen.fillText(lane.name, 10, base - 1);
    pen.strokeStyle = lane.isPin ? style.textDecorationColor : style.outlineColor;
    pen.stroke(wave(lane, nanos, span, right, base));
  });
}

/**
 * From the present backwards, as far as edges are known.
 * @param {Lane} lane @param {number} now @param {number} span @param {number} right @param {number} base
 */
function wave(lane, now, span, right, base) {
  const path = new Path2D();
  const edges = history.get(lane.name) ?? [];
  /** @param {number} nanos */
  const x = (nanos) => Math.round(right - Math.min(1, (now - nanos) / span) * (right - LABEL_WIDTH)) + 0.5;
  /** @param {boolean} high */
  const y = (high) => (high ? base - 12 : base);
  let level = lane.high;
  path.moveTo(right, y(level));
  for (const edge of edges.filter(({ nanos }) => nanos <= now && nanos >= now - span).reverse()) {
    path.lineTo(x(edge.nanos), y(level));
    path.lineTo(x(edge.nanos), y(edge.high));
    level = !edge.high;
    path.lineTo(x(edge.nanos), y(level));
  }
  path.lineTo(x(edges.length >= MAX_EDGES ? Math.min(now, edges[0].nanos) : 0), y(level));
  return path;
}
