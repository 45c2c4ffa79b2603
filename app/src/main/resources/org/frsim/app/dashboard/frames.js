import { decode, url } from "./api.js";
import { byId, choose, followEnd, keyboardRows, make, setText } from "./dom.js";
import { hexDump, seconds } from "./format.js";

/** @import { Frame, State } from "./types.js" */

const MAX_ROWS = 500;

/** @type {Record<string, string>} */
const VERDICTS = { sent: "↑ sent", passed: "↓ passed", dropped: "↓ dropped" };

const list = byId("frames");
keyboardRows(list);
byId("capture").setAttribute("href", url("capture"));

/** @param {State} state */
export function showFrames({ frames }) {
  if (frames.items.length === 0) return;
  setText("frame-count", String(frames.next));
  followEnd(list, () => {
    list.append(...frames.items.map(makeFrame));
    while (list.childElementCount > MAX_ROWS) list.firstElementChild?.remove();
  });
}

/** @param {Frame} frame */
function makeFrame({ nanos, verdict, why, decoded, bytes }) {
  const content = decode(bytes);
  const cells = [seconds(nanos), VERDICTS[verdict], decoded.protocol, decoded.summary, `${content.length} B`];
  const headline = make(
    "div",
    "headline",
    ...cells.map((text, index) => make("span", index === 1 ? verdict : "", text)),
  );
  const row = make("div", "frame", headline);
  headline.title = why;
  headline.onclick = () => {
    choose(list, row);
    const lines = [
      ...(why ? [`Filter: ${verdict}; ${why}`] : []),
      ...decoded.layers,
      "",
      hexDump(content, 0, 4, 16),
    ];
    row.replaceChildren(
      headline,
      ...(row.childElementCount > 1 ? [] : [make("div", "detail", lines.join("\n"))]),
    );
    row.scrollIntoView({ block: "nearest" });
  };
  return row;
}
