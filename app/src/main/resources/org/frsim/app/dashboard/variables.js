/** The watch expressions, arguments, locals and globals of the chosen stack frame, as a tree. */
import { ask } from "./api.js";
import { byId, fill, inputById, make } from "./dom.js";
import { showMemoryOf } from "./inspect.js";
import { chosenFrame } from "./selection.js";

/** @import { Query } from "./api.js" */
/** @import { Changes, State, Variable } from "./types.js" */

/**
 * A line of the tree. `key` stays the same from one halt to the next.
 * @typedef {{key: string, depth: number, kind: "heading" | "note" | "more", text: string}} Label
 * @typedef {{key: string, depth: number, kind: "variable" | "watch", variable: Variable}} Item
 * @typedef {Label | Item} Row
 */

const PAGE = 100;
const REFRESH_MILLIS = 500;

const tree = byId("variable-tree");
const newWatch = inputById("new-watch");

/** How many children are shown of each row that is unfolded. */
const unfolded = new Map([
  ["arguments", PAGE],
  ["locals", PAGE],
]);

/** @type {string[]} */
let watches = JSON.parse(sessionStorage.getItem("watches") ?? "[]");
let shownFor = "";
let isStale = true;

newWatch.addEventListener("keydown", (event) => {
  const expression = newWatch.value.trim();
  if (event.key !== "Enter" || !expression) return;
  setWatches([...new Set([...watches, expression])]);
  newWatch.value = "";
});

/** @param {State} state @param {Changes} changes */
export async function showVariables({ status, hasFirmware }, changes) {
  const running = status.kind === "running";
  const wanted = JSON.stringify([chosenFrame(), running && Math.floor(performance.now() / REFRESH_MILLIS)]);
  isStale ||= changes.halt || wanted !== shownFor;
  if (!isStale || byId("variables").hidden) return;
  isStale = false;
  shownFor = wanted;
  const sections = await Promise.all([
    ...watches.map(watchRows),
    ...(running ? [[label("note", "running", 0, "Pause to see arguments and locals.")]] : []),
    ...(running ? [] : [scopeRows("arguments", "Arguments"), scopeRows("locals", "Locals")]),
    scopeRows("globals", "Globals"),
  ]);
  const rows = hasFirmware ? sections.flat() : [];
  const focused = document.activeElement?.getAttribute("data-key");
  fill(tree, [rows, [...unfolded]], () => rows.map(makeRow));
  if (focused) [...tree.querySelectorAll("button")].find(({ dataset }) => dataset.key === focused)?.focus();
}

/** @param {string[]} expressions */
function setWatches(expressions) {
  watches = expressions;
  sessionStorage.setItem("watches", JSON.stringify(watches));
  isStale = true;
}

/** @param {Label["kind"]} kind @param {string} key @param {number} depth @param {string} text @returns {Row} */
function label(kind, key, depth, text) {
  return { kind, key, depth, text };
}

/** @param {string} expression @returns {Promise<Row[]>} */
async function watchRows(expression) {
  const key = `watch ${expression}`;
  /** @type {Variable} */
  const variable = await ask("value", { expression, ...chosenFrame() }).catch((error) => ({
    name: expression,
    expression,
    type: "",
    value: `<${error.message}>`,
    children: 0,
    inMemory: false,
  }));
  const children = variable.children ? await childRows(key, 1, { expression, path: "" }) : [];
  return [{ kind: "watch", key, depth: 0, variable }, ...children];
}

/** @param {string} scope @param {string} title @returns {Promise<Row[]>} */
async function scopeRows(scope, title) {
  return [label("heading", scope, 0, title), ...(await childRows(scope, 1, { scope }))];
}

/**
 * The rows under one that is unfolded, to any depth.
 * @param {string} parentKey @param {number} depth @param {Query} parent a scope, or a root and a path from it
 * @returns {Promise<Row[]>}
 */
async function childRows(parentKey, depth, parent) {
  const count = unfolded.get(parentKey);
  if (!count) return [];
  /** @type {{rows: Variable[], total: number} | Error} */
  const answer = await ask("variables", { ...parent, count, ...chosenFrame() }).catch((error) => error);
  if (answer instanceof Error) return [label("note", parentKey, depth, answer.message)];
  if (answer.total === 0) return [label("note", parentKey, depth, "None")];
  const branches = answer.rows.map(async (variable, index) => {
    const isRoot = !("path" in parent);
    const key = `${parentKey}/${isRoot ? variable.name : index}`;
    /** @type {Query} */
    const child = isRoot ? { name: variable.name, path: "" } : { path: `${parent.path}.${index}` };
    /** @type {Row} */
    const row = { kind: "variable", key, depth, variable };
    return [row, ...(variable.children ? await childRows(key, depth + 1, { ...parent, ...child }) : [])];
  });
  const hidden = answer.total - answer.rows.length;
  return [
    ...(await Promise.all(branches)).flat(),
    ...(hidden ? [label("more", parentKey, depth, `${hidden} more…`)] : []),
  ];
}

/** @param {Row} row */
function makeRow(row) {
  const line = make(
    "div",
    `variable ${row.kind}`,
    ...("variable" in row ? itemParts(row) : [labelPart(row)]),
  );
  line.style.setProperty("--depth", `${row.depth}`);
  return line;
}

/** @param {Label} row */
function labelPart({ kind, key, text }) {
  if (kind === "heading") return makeFold(key, text);
  if (kind === "note") return make("span", "name", text);
  return makeAction(`more ${key}`, text, text, () => unfolded.set(key, 2 * (unfolded.get(key) ?? PAGE)));
}

/** @param {Item} row */
function itemParts({ kind, key, variable }) {
  const { name, expression, value, type, children, inMemory } = variable;
  const parts = [
    children ? makeFold(key, name || "(unnamed)") : make("span", "leaf", name),
    Object.assign(make("span", "value", value), { title: value }),
    Object.assign(make("span", "type", type), { title: type }),
  ];
  if (inMemory) {
    parts.push(
      makeAction(`memory ${key}`, "@", `Show the memory of ${expression}`, () => showMemoryOf(expression)),
    );
  }
  if (kind === "watch") {
    const remove = () => setWatches(watches.filter((each) => each !== name));
    parts.push(makeAction(`remove ${key}`, "×", `Stop watching ${name}`, remove));
  }
  return parts;
}

/** @param {string} key @param {string} text */
function makeFold(key, text) {
  const button = makeAction(key, text, text, () => unfolded.delete(key) || unfolded.set(key, PAGE));
  button.className = "fold";
  button.ariaExpanded = String(unfolded.has(key));
  return button;
}

/** @param {string} key @param {string} text @param {string} title @param {() => unknown} action */
function makeAction(key, text, title, action) {
  const button = make("button", "action", text);
  button.dataset.key = key;
  button.title = button.ariaLabel = title;
  button.onclick = () => {
    action();
    isStale = true;
  };
  return button;
}
