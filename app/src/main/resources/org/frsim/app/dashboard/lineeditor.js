/** Rubs out the last character, also at the end of the row above when a long line has wrapped. */
const RUB_OUT = "\x1b[?45h\b \b\x1b[?45l";

const ESCAPE = "\x1b";
const BACKSPACES = ["\b", "\x7f"];
const KILL_LINE = "\x15";

/** A terminal's line mode: it echoes and edits a line, and sends it on Enter. */
export class LineEditor {
  /** @type {string[]} */
  #line = [];
  #echo;
  #send;

  /** @param {(text: string) => void} echo @param {(text: string) => void} send */
  constructor(echo, send) {
    this.#echo = echo;
    this.#send = send;
  }

  /** Takes a key or pasted text. Arrow and function keys do nothing. @param {string} text */
  take(text) {
    if (text.startsWith(ESCAPE)) return;
    for (const character of text) {
      if (character === "\r") {
        this.#echo("\r\n");
        this.#send(`${this.#line.splice(0).join("")}\r`);
      } else if (BACKSPACES.includes(character)) {
        if (this.#line.pop()) this.#echo(RUB_OUT);
      } else if (character === KILL_LINE) {
        this.clear();
      } else if (character >= " ") {
        this.#line.push(character);
        this.#echo(character);
      } else {
        this.#send(character);
      }
    }
  }

  clear() {
    this.#echo(RUB_OUT.repeat(this.#line.splice(0).length));
  }
}
