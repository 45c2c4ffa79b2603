/** @param {number} value @param {number} digits */
export function hex(value, digits = 8) {
  return value.toString(16).padStart(digits, "0");
}

/** @param {number} nanos */
export function seconds(nanos) {
  return `${(nanos / 1e9).toFixed(6)} s`;
}

/** @param {number} nanos */
export function exactSeconds(nanos) {
  return `${(nanos / 1e9).toFixed(9)} s`;
}

/** To four digits, in the unit that suits it. @param {number} nanos */
export function duration(nanos) {
  const unit = Math.min(3, Math.floor(Math.log10(Math.max(1, nanos)) / 3));
  return `${Number((nanos / 1000 ** unit).toPrecision(4))} ${["ns", "µs", "ms", "s"][unit]}`;
}

/** @param {string} path */
export function fileName(path) {
  return path.replace(/.*[\\/]/, "");
}

/** @param {Uint8Array} bytes @param {number} address @param {number} digits @param {number} perLine */
export function hexDump(bytes, address, digits, perLine) {
  const lines = [];
  for (let at = 0; at < bytes.length; at += perLine) {
    const line = [...bytes.subarray(at, at + perLine)];
    const numbers = line.map((byte) => hex(byte, 2)).join(" ");
    const text = String.fromCharCode(...line).replace(/[^ -~]/g, ".");
    lines.push(`${hex((address + at) >>> 0, digits)}  ${numbers.padEnd(perLine * 3)} ${text}`);
  }
  return lines.join("\n");
}
