/** The address space: memories, the windows that place them and the devices, and fast access. */
@NullMarked
package org.frsim.core.bus;

import org.jspecify.annotations.NullMarked;
