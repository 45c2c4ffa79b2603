/**
 * What the server sends. Times are nanoseconds of board time, and bytes are in Base64.
 *
 * @typedef {{kind: string, text: string, canControl: boolean, halts: number, board: string}} Status
 * @typedef {{name: string, pin: string, colour: string, on: boolean}} Led
 * @typedef {{name: string, pin: string, on: boolean, waiting: boolean}} Button
 * @typedef {{name: string, chip: string, ethernet: boolean, memories: string[], parts: string[], wires: string[], leds: Led[]}} Picture
 * @typedef {{name: string, takesInput: boolean, next: number, text: string, unanswered: number}} Output
 * @typedef {{place: string, addresses: number[], lines: string[]}} Mark
 * @typedef {{name: string, kind: string, from: number, to: number, high: boolean, changes: number[]}} Lane
 * @typedef {{rule: string, detail: string, place: string, section: string, nanos: number, address: number, file: string, line: number}} Warning
 * @typedef {{protocol: string, summary: string, layers: string[]}} Decoded
 * @typedef {{nanos: number, verdict: string, why: string, decoded: Decoded, bytes: string}} EthernetFrame
 * @typedef {{address: number, function: string, file: string, line: number}} Caller
 * @typedef {{number: number, name: string, state: string, running: boolean}} Task
 * @typedef {{name: string, expression: string, type: string, value: string, children: number, inMemory: boolean}} Variable
 * @typedef {{name: string, lowestBit: number, width: number, value: number}} Bits
 */

/**
 * @template T
 * @typedef {{next: number, items: T[]}} Batch
 */

/**
 * @typedef {object} State
 * @property {string} board
 * @property {Picture[]} boards
 * @property {boolean} hasFirmware
 * @property {string[]} images
 * @property {number} loads
 * @property {number} revision
 * @property {boolean} hasSaved
 * @property {boolean} lineMode
 * @property {Status} status
 * @property {number} nanos
 * @property {number} latestNanos the furthest time that the board has reached
 * @property {number} instructions
 * @property {number} hertz
 * @property {Record<string, number>} registers
 * @property {string[]} devices
 * @property {Mark[]} breakpoints
 * @property {Button[]} buttons
 * @property {Output[]} terminals
 * @property {Batch<Warning>} warnings
 * @property {Batch<EthernetFrame>} frames
 */

/**
 * How a state differs from the one before it. Each of these implies the ones after it.
 * @typedef {object} Changes
 * @property {boolean} board it is of another board
 * @property {boolean} program an image or a snapshot has been loaded
 * @property {boolean} past the logs have been sent afresh, and replace what the page has
 * @property {boolean} halt the board has started to run, or stands somewhere new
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
 * @property {string} warning
 * @property {Task[]} tasks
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
