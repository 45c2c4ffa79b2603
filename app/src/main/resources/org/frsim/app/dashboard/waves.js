/** Draws the timeline as SVG. Time of which nothing is known stays blank. */

/** @import { Lane } from "./types.js" */

const MAX_LABEL_WIDTH = 160;
const RIGHT_MARGIN = 12;
const CHARACTER_WIDTH = 7.3;
const LANE_HEIGHT = 22;
const WAVE_HEIGHT = 12;
const MIN_TICK_SPACING = 90;

/** Converts between board time and pixels from the picture's left edge. */
export class Scale {
  /** @param {number} from @param {number} to @param {number} width */
  constructor(from, to, width) {
    this.from = from;
    this.to = to;
    this.left = Math.round(Math.min(MAX_LABEL_WIDTH, width / 3));
    this.right = Math.max(this.left + 1, width - RIGHT_MARGIN);
    this.nanosPerPixel = (to - from) / (this.right - this.left);
  }

  /** @param {number} nanos */
  x(nanos) {
    const x = this.left + (nanos - this.from) / this.nanosPerPixel;
    return Math.round(Math.max(this.left, Math.min(this.right, x))) + 0.5;
  }

  /** @param {number} x */
  timeAt(x) {
    return this.from + (x - this.left) * this.nanosPerPixel;
  }

  /** @param {number} x */
  contains(x) {
    return this.left <= x && x <= this.right;
  }

  /** Round times to label, and how many decimals of a second tell them apart. */
  ticks() {
    const least = MIN_TICK_SPACING * this.nanosPerPixel;
    const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
    const step = [1, 2, 5].map((digit) => digit * power).find((each) => each >= least) ?? 10 * power;
    const times = [];
    for (let time = Math.ceil(this.from / step) * step; time <= this.to; time += step) times.push(time);
    return { times, decimals: Math.max(0, 9 - Math.floor(Math.log10(step))) };
  }
}

/** @param {Element} svg @param {Scale} scale */
export function drawAxis(svg, scale) {
  const { times, decimals } = scale.ticks();
  svg.replaceChildren(
    ...times.map((time) =>
      shape("text", { x: scale.x(time), y: 14, "text-anchor": "end" }, `${(time / 1e9).toFixed(decimals)} s`),
    ),
  );
}

/** @param {Element} svg @param {Scale} scale @param {Lane[]} lanes @param {number} now the board's time */
export function drawLanes(svg, scale, lanes, now) {
  const height = Math.max(3, lanes.length) * LANE_HEIGHT;
  const x = scale.x(now);
  svg.setAttribute("height", `${height}`);
  svg.ariaLabel = `Over time: ${lanes.map(({ name }) => name).join(", ") || "nothing has changed yet"}`;
  svg.replaceChildren(
    ...scale
      .ticks()
      .times.map((time) => shape("path", { class: "grid", d: `M${scale.x(time)} 0V${height}` })),
    ...lanes.flatMap((lane, index) => drawLane(lane, scale, (index + 1) * LANE_HEIGHT - 5.5)),
    shape("rect", { class: "future", x, y: 0, width: scale.right + 1 - x, height }),
    ...(scale.from <= now && now <= scale.to
      ? [shape("path", { class: "now", d: `M${x} 0V${height}` })]
      : []),
  );
}

/** @param {Lane} lane @param {Scale} scale @param {number} base the y of the low level */
function drawLane({ name, kind, from, to, high, changes }, scale, base) {
  const fitting = Math.floor((scale.left - 12) / CHARACTER_WIDTH);
  const label = shape(
    "text",
    { x: 8, y: base - 1 },
    name.length > fitting ? `${name.slice(0, fitting - 1)}…` : name,
  );
  label.append(shape("title", {}, name));
  if (Math.max(from, scale.from) >= Math.min(to, scale.to)) return [label];
  /** @param {boolean} level */
  const y = (level) => (level ? base - WAVE_HEIGHT : base);
  let level = high;
  let path = `M${scale.x(from)} ${y(level)}`;
  for (const change of changes) {
    level = !level;
    path += `H${scale.x(change)}V${y(level)}`;
  }
  path += `H${scale.x(to)}`;
  // A task is a filled bar while it runs.
  if (kind === "task") path += `V${base}H${scale.x(from)}Z`;
  return [label, shape("path", { class: kind, d: path, "data-lane": name })];
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {string} text */
function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}
