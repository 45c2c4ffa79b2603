/** The debugger's view of a board's past: moments, edits, and the instructions that led here. */
@NullMarked
package org.frsim.debug.history;

import org.jspecify.annotations.NullMarked;
