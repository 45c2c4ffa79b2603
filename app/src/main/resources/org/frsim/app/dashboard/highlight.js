import { make } from "./dom.js";

const KEYWORDS =
  "break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|inline|int|long|" +
  "return|short|signed|sizeof|static|struct|switch|typedef|union|unsigned|void|volatile|while|bool|\\w+_t";
const TOKEN = new RegExp(
  [
    String.raw`(?<comment>/\*.*?(?:\*/|$)|//.*)`,
    String.raw`(?<literal>"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+'|\b\d\w*)`,
    String.raw`(?<keyword>^\s*#\w+|\b(?:${KEYWORDS})\b)`,
  ].join("|"),
  "g",
);

/** Colours C, a line at a time. @param {string[]} lines */
export function highlight(lines) {
  let inComment = false;
  return lines.map((line) => {
    /** @type {(Node | string)[]} */
    const parts = [];
    let done = 0;
    if (inComment) {
      inComment = !line.includes("*/");
      done = inComment ? line.length : line.indexOf("*/") + 2;
      parts.push(make("span", "comment", line.slice(0, done)));
    }
    TOKEN.lastIndex = done;
    for (const { 0: text, index, groups = {} } of line.matchAll(TOKEN)) {
      const kind = Object.keys(groups).find((name) => groups[name] !== undefined) ?? "";
      parts.push(line.slice(done, index), make("span", kind, text));
      done = index + text.length;
      inComment = text.startsWith("/*") && !text.endsWith("*/");
    }
    return [...parts, line.slice(done)];
  });
}
