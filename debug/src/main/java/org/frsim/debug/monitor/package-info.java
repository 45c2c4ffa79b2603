/** Commands with GDB's syntax and output, for a terminal, a pipe or a client's console. */
@NullMarked
package org.frsim.debug.monitor;

import org.jspecify.annotations.NullMarked;
