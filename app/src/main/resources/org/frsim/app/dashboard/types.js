/**
 * What the server sends. Times are nanoseconds of board time, and bytes are in Base64.
 *
 * @typedef {{kind: string, text: string, canControl: boolean, halts: number}} Status
 * @typedef {{name: string, pin: string, colour: string, on: boolean}} Light
 * @typedef {{name: string, takesInput: boolean, next: number, text: string}} Output
 * @typedef {{place: string, addresses: number[], lines: string[]}} Mark
 * @typedef {{name: string, isPin: boolean, high: boolean}} Lane
 * @typedef {{nanos: number, lane: string, high: boolean}} Edge
 * @typedef {{rule: string, detail: string, place: string, section: string}} Warning
 * @typedef {{protocol: string, summary: string, layers: string[]}} Decoded
 * @typedef {{nanos: number, verdict: string, why: string, decoded: Decoded, bytes: string}} Frame
 * @typedef {{address: number, function: string, file: string, line: number}} Caller
 * @typedef {{name: string, lowestBit: number, width: number, value: number}} Bits
 */

/**
 * @template T
 * @typedef {{next: number, items: T[]}} News
 */

/**
 * @typedef {object} State
 * @property {string} board
 * @property {string[]} images
 * @property {number} loads
 * @property {boolean} hasSaved
 * @property {Status} status
 * @property {number} nanos
 * @property {number} instructions
 * @property {number} hertz
 * @property {Record<string, number>} registers
 * @property {string[]} devices
 * @property {Mark[]} breakpoints
 * @property {Light[]} leds
 * @property {Light[]} buttons
 * @property {Output[]} terminals
 * @property {Lane[]} lanes
 * @property {News<Edge>} edges
 * @property {News<Warning>} warnings
 * @property {News<Frame>} frames
 */

/**
 * @typedef {object} Code
 * @property {number} address
 * @property {string} file
 * @property {number} line
 * @property {{address: number, label: string, text: string}[]} instructions
 * @property {Caller[]} stack
 * @property {number} firstLine
 * @property {string[]} source
 */

/**
 * @typedef {object} DeviceRegister
 * @property {string} name
 * @property {number} address
 * @property {number} size
 * @property {number} value
 * @property {string} description
 * @property {Bits[]} fields
 */

export {};
