import { byId, make, setText } from "./dom.js";

/** @param {import("./types.js").State} state */
export function showWarnings({ warnings }) {
  setText("warning-count", warnings.next ? String(warnings.next) : "");
  for (const { rule, detail, place, section } of warnings.items) {
    byId("warnings").append(
      make("div", "warning", make("b", "", rule), detail, make("div", "hint", `${place} · ${section}`)),
    );
  }
}
