/** The reload timers, and the U-timers that also clock the UARTs. */
@NullMarked
package org.frsim.devices.timer;

import org.jspecify.annotations.NullMarked;
