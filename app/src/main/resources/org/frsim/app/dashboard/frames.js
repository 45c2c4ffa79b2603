/** The list of Ethernet frames. It follows the newest, unless the user is reading or holds it. */
import { decode, url } from "./api.js";
import { byId, choose, inputById, keyboardRows, make, setText } from "./dom.js";
import { hexDump, seconds } from "./format.js";
import { dimFuture, travelTo } from "./travel.js";

/** @import { Changes, EthernetFrame, State } from "./types.js" */

const KEPT_FRAMES = 4096;
const ROWS_WHILE_FOLLOWING = 500;

/** No row is removed while the user reads, so past this many the new ones wait. */
const ROWS_WHILE_READING = 2000;

/** @type {Record<string, string>} */
const VERDICTS = { sent: "↑ sent", passed: "↓ passed", dropped: "↓ dropped" };

const list = byId("frames");
const filter = inputById("frame-filter");
const hold = inputById("frame-hold");

/** @type {EthernetFrame[]} */
let frames = [];

/** Those that match the filter and have no row yet. @type {EthernetFrame[]} */
let waiting = [];

/** Kept here, as a hidden list has no scroll position to ask for. */
let isAtEnd = true;

keyboardRows(list);
list.onscroll = () => {
  if (list.clientHeight > 0) isAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 12;
};
filter.oninput = rebuild;

/** @param {State} state @param {Changes} changes */
export function showFrames(state, changes) {
  const { next, items } = state.frames;
  if (changes.past) {
    frames = items;
    rebuild();
  } else if (items.length > 0) {
    frames = [...frames, ...items].slice(-KEPT_FRAMES);
    waiting = [...waiting, ...items.filter(matchesFilter)].slice(-KEPT_FRAMES);
  }
  if (!hold.checked) addWaitingRows();
  dimFuture(list, state);
  setText("frame-count", next ? String(next) : "");
  setText("frames-waiting", waiting.length ? `${waiting.length} new` : "");
  byId("capture").setAttribute("href", url("capture"));
  const hasEthernet = state.boards.some(({ name, ethernet }) => name === state.board && ethernet);
  const whyEmpty = frames.length ? "No frame matches the filter." : "No frame has been seen yet.";
  list.dataset.empty = hasEthernet ? whyEmpty : "This board has no Ethernet.";
}

function rebuild() {
  list.replaceChildren();
  waiting = frames.filter(matchesFilter);
  isAtEnd = true;
  addWaitingRows();
}

function addWaitingRows() {
  const isReading = !isAtEnd || list.querySelector(".detail") !== null;
  if (isReading) {
    list.append(...waiting.splice(0, Math.max(0, ROWS_WHILE_READING - list.childElementCount)).map(makeRow));
    return;
  }
  list.append(...waiting.splice(0).slice(-ROWS_WHILE_FOLLOWING).map(makeRow));
  while (list.childElementCount > ROWS_WHILE_FOLLOWING) list.firstElementChild?.remove();
  list.scrollTop = list.scrollHeight;
}

/** Every word of the filter must occur, except that one after "!" must not. @param {EthernetFrame} frame */
function matchesFilter({ verdict, decoded }) {
  const text = [verdict, decoded.protocol, decoded.summary, ...decoded.layers].join(" ").toLowerCase();
  const words = filter.value.toLowerCase().match(/!?[^\s!]+/g) ?? [];
  return words.every((word) => (word.startsWith("!") ? !text.includes(word.slice(1)) : text.includes(word)));
}

/** @param {EthernetFrame} frame */
function makeRow(frame) {
  const { nanos, verdict, why, decoded } = frame;
  const content = decode(frame.bytes);
  const fold = make("button", "fold");
  const headline = make(
    "div",
    "headline",
    fold,
    make("span", "name", seconds(nanos)),
    make("span", verdict, VERDICTS[verdict]),
    make("span", "", decoded.protocol),
    make("span", "", decoded.summary),
    make("span", "name", `${content.length} B`),
  );
  const row = make("div", "frame", headline);
  row.dataset.nanos = `${nanos}`;
  /** @param {boolean} open */
  const setOpen = (open) => {
    const lines = [
      ...(why ? [`Filter: ${verdict}; ${why}`] : []),
      ...decoded.layers,
      "",
      hexDump(content, 0, 4, 16),
    ];
    row.querySelector(".detail")?.remove();
    if (open) row.append(make("div", "detail", lines.join("\n")));
    fold.ariaExpanded = String(open);
    choose(list, row);
    row.scrollIntoView({ block: "nearest" });
  };
  fold.tabIndex = -1;
  fold.ariaExpanded = "false";
  fold.title = fold.ariaLabel = "Show or hide this frame's content, and leave the board where it is";
  fold.onclick = (event) => {
    event.stopPropagation();
    setOpen(fold.ariaExpanded === "false");
  };
  headline.title = "Take the board back to this frame";
  headline.onclick = () => {
    const opens = fold.ariaExpanded === "false" || !row.classList.contains("chosen");
    setOpen(opens);
    if (opens) travelTo(nanos);
  };
  return row;
}
