/** What the user has chosen to look at. Task 0 is the running one, and frame 0 the innermost. */
export const selection = { board: "", task: 0, frame: 0 };

/** The part of a query that names the chosen stack frame. */
export function chosenFrame() {
  return { task: selection.task, frame: selection.frame };
}
