import { toast } from "./dom.js";

/** @typedef {Record<string, string | number>} Query */

const token = new URLSearchParams(location.search).get("token") ?? "";

/** Commands go one at a time, so that keys and clicks reach the board in their order. */
let lastCommand = Promise.resolve(true);

/** @param {string} name @param {Query} query */
export function url(name, query = {}) {
  const pairs = Object.entries({ ...query, token }).map(([key, value]) => [key, String(value)]);
  return `api/${name}?${new URLSearchParams(pairs)}`;
}

/**
 * Throws the server's words if it refuses.
 * @template T
 * @param {string} name @param {Query} query @param {RequestInit} options
 * @returns {Promise<T>}
 */
export async function ask(name, query, options = {}) {
  const response = await fetch(url(name, query), options);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/**
 * Shows a refusal to the user, and resolves to whether there was none.
 * @param {string} name @param {Query} query @param {BodyInit | null} body
 */
export function command(name, query = {}, body = null) {
  lastCommand = lastCommand
    .then(() => ask(name, query, { method: "POST", body }))
    .then(
      () => true,
      (error) => {
        toast(error.message);
        return false;
      },
    );
  return lastCommand;
}

/** @param {string} base64 */
export function decode(base64) {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}
