/** Everything on the page is built here from text nodes, so the firmware's text stays text. */

const TOAST_MILLIS = 5000;
let toastTimer = 0;

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no #${id}.`);
  return found;
}

/** @param {string} id */
export function inputById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/** @param {string} tag @param {string} className @param {(Node | string)[]} children */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * Builds the content again only if its data has changed, which keeps focus and selection.
 * @param {Element} parent @param {unknown} data @param {() => (Node | string)[]} build
 */
export function fill(parent, data, build) {
  const key = JSON.stringify(data);
  if (shown.get(parent) !== key) {
    shown.set(parent, key);
    parent.replaceChildren(...build());
  }
}

/** @param {string} id @param {string} text */
export function setText(id, text) {
  fill(byId(id), text, () => (text ? [text] : []));
}

/** @param {string} text */
export function toast(text) {
  const box = byId("toast");
  box.textContent = text;
  box.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => {
    box.hidden = true;
  }, TOAST_MILLIS);
}

/**
 * Makes a tab list work by mouse and arrow keys, and selects its first tab.
 * @param {HTMLElement} list @param {() => void} changed
 */
export function tabs(list, changed = () => {}) {
  const all = [...list.querySelectorAll("button")];
  /** @param {Element} chosen */
  const select = (chosen) => {
    for (const tab of all) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
    }
  };
  all.forEach((tab, index) => {
    tab.onclick = () => {
      select(tab);
      changed();
    };
    tab.onkeydown = (event) => {
      const step = { ArrowLeft: all.length - 1, ArrowRight: 1 }[event.key];
      if (step === undefined) return;
      const next = all[(index + step) % all.length];
      next.focus();
      next.click();
    };
  });
  select(all[0]);
}

/** @param {Element} list @param {Element | null | undefined} row */
export function choose(list, row) {
  if (row) {
    list.querySelector(".chosen")?.classList.remove("chosen");
    row.classList.add("chosen");
  }
}

/**
 * Lets arrow keys choose a row of a list, and Enter or Space click its first part.
 * @param {HTMLElement} list
 */
export function keyboardRows(list) {
  list.onkeydown = (event) => {
    const row = list.querySelector(".chosen");
    const next = {
      ArrowUp: row?.previousElementSibling ?? row ?? list.lastElementChild,
      ArrowDown: row?.nextElementSibling ?? row ?? list.firstElementChild,
      Home: list.firstElementChild,
      End: list.lastElementChild,
    }[event.key];
    if (next) {
      choose(list, next);
      next.scrollIntoView({ block: "nearest" });
    } else if (["Enter", " "].includes(event.key) && row?.firstChild instanceof HTMLElement) {
      row.firstChild.click();
    } else {
      return;
    }
    event.preventDefault();
  };
}
