/** The choice of task and stack frame. */
import { byId, fill, inputById, make } from "./dom.js";
import { fileName, hex } from "./format.js";
import { selection } from "./selection.js";

/** @import { Caller, Code } from "./types.js" */

const taskList = inputById("task");

/** @param {Code | undefined} code undefined while the board runs @param {() => unknown} onChoice */
export function showStack(code, onChoice) {
  const tasks = code?.tasks ?? [];
  taskList.hidden = tasks.length < 2;
  fill(taskList, tasks, () =>
    tasks.map(
      ({ number, name, state, running }) =>
        new Option(`Task ${number}: ${name} (${state})`, running ? "0" : `${number}`),
    ),
  );
  if (taskList.value !== `${selection.task}`) taskList.value = `${selection.task}`;
  taskList.onchange = async () => {
    Object.assign(selection, { task: Number(taskList.value), frame: 0 });
    if (!(await onChoice())) selection.task = 0;
  };

  const stack = code?.stack ?? [];
  fill(byId("stack"), stack, () =>
    stack.length
      ? stack.map((frame, level) => makeFrame(frame, level, onChoice))
      : [make("span", "hint", "Pause to see it.")],
  );
  byId("stack")
    .querySelectorAll("button")
    .forEach((row, level) => {
      row.ariaPressed = String(level === selection.frame);
    });
}

/** @param {Caller} frame @param {number} level @param {() => unknown} onChoice */
function makeFrame(frame, level, onChoice) {
  const where = frame.file ? `${fileName(frame.file)}:${frame.line}` : `0x${hex(frame.address)}`;
  const row = make("button", "", make("span", "", frame.function || "?"), make("span", "name", where));
  row.onclick = () => {
    selection.frame = level;
    onChoice();
  };
  return row;
}
