/** GDB's remote serial protocol, for clients from version 4.18 on. */
@NullMarked
package org.frsim.debug.gdb;

import org.jspecify.annotations.NullMarked;
