/** The CPU's registers, memory, and the devices' registers. */
import { ask, decode } from "./api.js";
import { byId, fill, inputById, make, setText, tabs } from "./dom.js";
import { hex, hexDump } from "./format.js";
import { chosenFrame } from "./selection.js";

/** @import { Bits, Changes, DeviceRegister, State } from "./types.js" */

/** The fields of PS, each with its lowest bit and width (core manual 4.3). */
const STATUS_FIELDS = {
  ILM: [16, 5],
  T: [8, 1],
  S: [5, 1],
  I: [4, 1],
  N: [3, 1],
  Z: [2, 1],
  V: [1, 1],
  C: [0, 1],
};

const device = inputById("device");
const address = inputById("address");

/** @type {Record<string, number>} */
let before = {};
let latest = before;

tabs(byId("inspect-tabs"));

/** @param {string} expression */
export function showMemoryOf(expression) {
  address.value = expression;
  byId("memory-tab").click();
}

/** @param {State} state @param {Changes} changes */
export async function showInspectors(state, changes) {
  showCpu(state, changes);
  const consoleName = state.terminals[0]?.name;
  fill(device, state.devices, () =>
    state.devices.toSorted().map((name) => new Option(name, name, false, name === consoleName)),
  );
  if (!byId("memory").hidden) await showMemory();
  if (!byId("devices").hidden) await showDevice().catch((error) => setText("section", error.message));
}

/** @param {State} state @param {Changes} changes */
function showCpu({ registers, status }, changes) {
  if (changes.program) latest = {};
  if (status.kind !== "running" && changes.halt) {
    before = latest;
    latest = registers;
  }
  const compared = status.kind === "running" ? {} : before;
  fill(byId("registers"), [registers, compared], () =>
    Object.entries(registers).map(([name, value]) => {
      const digits = make("span", (compared[name] ?? value) === value ? "" : "changed", hex(value));
      digits.id = `register-${name}`;
      return make("div", "", make("span", "name", name), digits);
    }),
  );
  fill(byId("flags"), registers.PS, () =>
    Object.entries(STATUS_FIELDS).map(([name, [lowestBit, width]]) =>
      makeField({ name, lowestBit, width, value: (registers.PS >>> lowestBit) % 2 ** width }),
    ),
  );
}

async function showMemory() {
  /** @type {{address: number, bytes: string, meaning: string} | Error} */
  const dump = await ask("memory", { place: address.value.trim() || "0", ...chosenFrame() }).catch(
    (error) => error,
  );
  if (dump instanceof Error) {
    setText("memory-meaning", dump.message);
    setText("dump", "");
  } else {
    setText("memory-meaning", `${dump.meaning}, at 0x${hex(dump.address)}`);
    setText("dump", hexDump(decode(dump.bytes), dump.address, 8, 8) || "Nothing is mapped there.");
  }
}

async function showDevice() {
  /** @type {{section: string, registers: DeviceRegister[]}} */
  const { section, registers } = await ask("device", { name: device.value });
  setText("section", section);
  fill(byId("device-registers"), registers, () => registers.map(makeRegister));
}

/** @param {DeviceRegister} register */
function makeRegister({ name, address, size, value, description, fields }) {
  const heading = make(
    "div",
    "",
    make("b", "", name),
    make("span", "name", `at ${hex(address)}`),
    `0x${hex(value, 2 * size)}`,
  );
  return make(
    "div",
    "register",
    heading,
    make("div", "hint", description),
    make("div", "fields", ...fields.map(makeField)),
  );
}

/** @param {Bits} field */
function makeField({ name, lowestBit, width, value }) {
  const chip = make(
    "span",
    value ? "field set" : "field",
    `${name}=${width > 5 ? `0x${hex(value, 1)}` : value}`,
  );
  chip.title = width === 1 ? `Bit ${lowestBit}` : `Bits ${lowestBit + width - 1} to ${lowestBit}`;
  return chip;
}
