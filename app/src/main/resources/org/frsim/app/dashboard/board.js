import { command } from "./api.js";
import { byId, fill, make, setText } from "./dom.js";
import { fileName } from "./format.js";

/** @import { Light, State } from "./types.js" */

/** Even a tap lasts long enough for firmware that polls or debounces. */
const SHORTEST_PRESS_MILLIS = 100;

/** @type {Record<string, string>} */
const GLOWS = { red: "#ff4b4b", green: "#4dff7c", blue: "#58a6ff", yellow: "#ffe14d", amber: "#ffb02e" };

/** @param {State} state */
export function showBoard({ board, images, leds, buttons, devices, frames }) {
  const hasLan = devices.includes("lan");
  setText("board-name", board);
  setText("chip-name", hasLan ? "MB91403" : "CPU");
  setText("images", images.map(fileName).join(", "));
  byId("pcb").classList.toggle("bare", !hasLan);
  byId("traffic").classList.toggle("on", frames.items.length > 0);

  fill(byId("leds"), leds.length, () => leds.map(makeLed));
  byId("leds")
    .querySelectorAll(".led")
    .forEach((lamp, index) => {
      const { name, on } = leds[index];
      lamp.classList.toggle("on", on);
      lamp.ariaLabel = `${name} is ${on ? "lit" : "dark"}`;
    });
  fill(byId("buttons"), buttons.length, () => buttons.map(makeButton));
  byId("buttons")
    .querySelectorAll("button")
    .forEach((button, index) => {
      button.ariaPressed = String(buttons[index].on);
    });
}

/** @param {HTMLElement} part @param {Light} light */
function labelled(part, { name, pin }) {
  return make("div", "part", part, make("span", "", name), make("small", "", pin));
}

/** @param {Light} light */
function makeLed(light) {
  const lamp = make("span", "led");
  lamp.role = "img";
  if ((/^#?\w+$/.test(light.colour) && CSS.supports("color", light.colour)) || light.colour === "amber") {
    lamp.style.setProperty("--colour", GLOWS[light.colour] ?? light.colour);
  }
  return labelled(lamp, light);
}

/** @param {Light} light */
function makeButton(light) {
  const button = make("button", "push");
  let held = false;
  let settled = Promise.resolve();
  /** @param {boolean} down */
  const hold = (down) => {
    if (down === held) return;
    held = down;
    settled = settled.then(async () => {
      await command("button", { name: light.name, down: Number(down) });
      await new Promise((resolve) => setTimeout(resolve, SHORTEST_PRESS_MILLIS));
    });
  };
  button.ariaLabel = light.name;
  button.title = `Hold to press ${light.name}`;
  button.onpointerdown = (event) => {
    button.setPointerCapture(event.pointerId);
    hold(true);
  };
  button.onkeydown = (event) => {
    if (event.key === " " || event.key === "Enter") hold(true);
  };
  for (const release of ["pointerup", "pointercancel", "keyup", "blur"]) {
    button.addEventListener(release, () => hold(false));
  }
  return labelled(button, light);
}
