/** The interrupt controller, and the external, non-maskable and delayed interrupts. */
@NullMarked
package org.frsim.devices.interrupt;

import org.jspecify.annotations.NullMarked;
