/** Commands with GDB's names and habits, for a terminal, a pipe or a client's console. */
@NullMarked
package org.frsim.debug.monitor;

import org.jspecify.annotations.NullMarked;
