/** The emulation: it owns the boards, the links between them, time, limits and history. */
@NullMarked
package org.frsim.emulation;

import org.jspecify.annotations.NullMarked;
