/** Boards: their descriptions, the files that hold them, and the wiring that builds them. */
@NullMarked
package org.frsim.devices.board;

import org.jspecify.annotations.NullMarked;
