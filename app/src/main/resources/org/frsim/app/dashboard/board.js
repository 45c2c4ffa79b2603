/** The picture of the board with its LEDs and buttons, and the choice among several boards. */
import { command } from "./api.js";
import { byId, fill, make, setText } from "./dom.js";
import { fileName } from "./format.js";
import { selection } from "./selection.js";

/** @import { Button, Led, Picture, State } from "./types.js" */

/** Even a tap lasts long enough for firmware that polls or debounces. */
const SHORTEST_PRESS_MILLIS = 100;

/** With more LEDs and buttons than this, they are drawn small. */
const MAX_LARGE_PARTS = 8;

/** The colours that a board file can name. @type {Record<string, string>} */
const GLOWS = {
  red: "#ff4b4b",
  green: "#4dff7c",
  blue: "#58a6ff",
  yellow: "#ffe14d",
  orange: "#ffb02e",
  white: "#ffffff",
};

/** @param {State} state */
export function showBoard(state) {
  const picture = state.boards.find(({ name }) => name === state.board) ?? state.boards[0];
  const { chip, ethernet, memories, parts, wires, leds } = picture;
  setText("board-name", state.board);
  setText("images", state.images.map(fileName).join(", "));
  setText("chip-name", chip || "CPU");
  fill(byId("memories"), [memories, parts], () => [
    ...memories.map((name) => make("span", "memory", name)),
    ...parts.map((name) => make("span", "i2c-part", name)),
  ]);
  fill(byId("wires"), wires, () => wires.map((wire) => make("span", "", wire)));
  byId("pcb").classList.toggle("no-ethernet", !ethernet);
  byId("pcb").classList.toggle("crowded", leds.length + state.buttons.length > MAX_LARGE_PARTS);
  byId("traffic").classList.toggle("on", state.status.kind === "running" && state.frames.items.length > 0);

  fill(byId("leds"), state.board, () => leds.map((led) => labelled(makeLamp(led), led)));
  light(byId("leds"), leds);
  showButtons(state);
  showChoice(state);
}

/** A small picture of each board, all on one cable. @param {State} state */
function showChoice({ boards, board }) {
  const strip = byId("boards");
  strip.hidden = boards.length === 1;
  if (strip.hidden) return;
  fill(strip, boards.length, () => boards.map(makeThumbnail));
  strip.querySelectorAll("button").forEach((button, index) => {
    button.ariaPressed = String(boards[index].name === board);
    light(button, boards[index].leds);
  });
}

/** @param {Picture} picture */
function makeThumbnail({ name, chip, ethernet, leds }) {
  const lamps = make("span", "lamps", ...leds.map(makeLamp));
  lamps.ariaHidden = "true";
  const button = make(
    "button",
    ethernet ? "cabled" : "",
    make("b", "", name),
    make("small", "", chip),
    lamps,
  );
  button.ariaLabel = `Show the board ${name}`;
  button.onclick = () => {
    selection.board = name;
  };
  return button;
}

/** @param {Element} parent @param {Led[]} leds */
function light(parent, leds) {
  parent.querySelectorAll(".led").forEach((lamp, index) => {
    const { name, on } = leds[index];
    lamp.classList.toggle("on", on);
    lamp.ariaLabel = `${name} is ${on ? "lit" : "dark"}`;
  });
}

/** @param {State} state */
function showButtons({ board, buttons, status, nanos, latestNanos }) {
  const row = byId("buttons");
  fill(row, board, () => buttons.map((button) => makeButton(board, button)));
  row.querySelectorAll("button").forEach((button, index) => {
    button.ariaPressed = String(buttons[index].on);
  });
  const unseen = buttons.find(({ on, waiting }) => on && waiting);
  let note = "";
  if (unseen && nanos < latestNanos) note = "In its past, the board takes no new input.";
  else if (unseen && status.kind !== "running") note = `Paused: keep ${unseen.name} held, and step or run.`;
  setText("button-note", note);
}

/** @param {HTMLElement} part @param {Led | Button} description */
function labelled(part, { name, pin }) {
  const box = make("div", "part", part, make("span", "", name), make("small", "", pin));
  box.title = `${name}, on ${pin}`;
  return box;
}

/** @param {Led} led */
function makeLamp({ colour }) {
  const lamp = make("span", "led");
  lamp.role = "img";
  lamp.style.setProperty("--colour", GLOWS[colour] ?? GLOWS.green);
  return lamp;
}

/** @param {string} board @param {Button} description */
function makeButton(board, description) {
  const { name } = description;
  const button = make("button", "push");
  let held = false;
  let settled = Promise.resolve();
  /** @param {boolean} down */
  const hold = (down) => {
    if (down === held) return;
    held = down;
    settled = settled.then(async () => {
      await command("button", { board, name, down: Number(down) });
      await new Promise((resolve) => setTimeout(resolve, SHORTEST_PRESS_MILLIS));
    });
  };
  /** @param {KeyboardEvent} event */
  const isPressKey = ({ key }) => key === " " || key === "Enter";
  button.ariaLabel = name;
  button.onpointerdown = () => hold(true);
  button.onkeydown = (event) => void (isPressKey(event) && hold(true));
  button.onblur = () => hold(false);
  // These listen on the window, as a halt on another board takes the button away while it is held.
  addEventListener("keyup", (event) => isPressKey(event) && hold(false));
  for (const release of ["pointerup", "pointercancel", "blur"]) addEventListener(release, () => hold(false));
  return labelled(button, description);
}
