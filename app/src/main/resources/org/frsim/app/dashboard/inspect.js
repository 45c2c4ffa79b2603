import { ask, decode } from "./api.js";
import { byId, fill, inputById, make, setText, tabs } from "./dom.js";
import { hex, hexDump } from "./format.js";

/** @import { Bits, DeviceRegister, State } from "./types.js" */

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
let halts = -1;

tabs(byId("inspect-tabs"));

/** @param {State} state */
export async function showInspectors(state) {
  showCpu(state);
  fill(device, state.devices, () =>
    state.devices.toSorted().map((name) => new Option(name, name, false, name === "uart0")),
  );
  if (!byId("memory").hidden) await showMemory().catch((error) => setText("dump", error.message));
  if (!byId("devices").hidden) await showDevice().catch((error) => setText("section", error.message));
}

/** @param {State} state */
function showCpu({ registers, status }) {
  if (status.kind !== "running" && status.halts !== halts) {
    halts = status.halts;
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
  /** @type {{address: number, bytes: string}} */
  const dump = await ask("memory", { place: address.value.trim() || "0" });
  setText(
    "dump",
    hexDump(decode(dump.bytes), dump.address, 8, 8) || `Nothing is mapped at 0x${hex(dump.address)}.`,
  );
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
