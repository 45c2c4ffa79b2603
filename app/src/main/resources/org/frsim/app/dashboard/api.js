import { toast } from "./dom.js";

/** @typedef {Record<string, string | number>} Query */

/** What every call carries: the token, an id for this tab, and the board that it shows. @type {Query} */
const common = {
  token: new URLSearchParams(location.search).get("token") ?? "",
  page: Math.random().toString(36).slice(2),
};

/** Commands go one at a time, so that keys and clicks reach the board in their order. @type {Promise<unknown>} */
let lastCommand = Promise.resolve();

/** The server has answered, but with an error. */
export class Refusal extends Error {
  /** @param {string} message @param {number} status */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/** Makes later calls apply to this board. @param {string} name */
export function useBoard(name) {
  common.board = name;
}

/** @param {string} name @param {Query} query */
export function url(name, query = {}) {
  const pairs = Object.entries({ ...common, ...query }).map(([key, value]) => [key, String(value)]);
  return `api/${name}?${new URLSearchParams(pairs)}`;
}

/**
 * Throws a {@link Refusal} with the server's message, or a TypeError if there is no server.
 * @template T
 * @param {string} name @param {Query} query @param {RequestInit} options
 * @returns {Promise<T>}
 */
export async function ask(name, query, options = {}) {
  const response = await fetch(url(name, query), options);
  if (!response.ok) throw new Refusal(await response.text(), response.status);
  return response.json();
}

/**
 * Resolves to the answer, or shows the user an error and resolves to null.
 * @param {string} name @param {Query} query @param {BodyInit | null} body
 * @returns {Promise<{notice?: string} | null>}
 */
export function command(name, query = {}, body = null) {
  const forThisBoard = { ...common, ...query };
  const result = lastCommand
    .then(() => ask(name, forThisBoard, { method: "POST", body }))
    .catch((error) => {
      toast(error instanceof Refusal ? error.message : "frsim is not running.");
      return null;
    });
  lastCommand = result;
  return result;
}

/** @param {string} base64 */
export function decode(base64) {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

// This releases the buttons that the tab holds.
addEventListener("pagehide", () => navigator.sendBeacon(url("leave")));
