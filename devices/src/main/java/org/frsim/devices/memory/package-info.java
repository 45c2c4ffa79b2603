/** The memory interface: eight chip selects, what is attached to them, and SDRAM control. */
@NullMarked
package org.frsim.devices.memory;

import org.jspecify.annotations.NullMarked;
