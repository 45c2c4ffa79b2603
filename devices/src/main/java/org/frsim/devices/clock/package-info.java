/** The clock control unit: clocks, resets, standby, the time-base timer and the watchdog. */
@NullMarked
package org.frsim.devices.clock;

import org.jspecify.annotations.NullMarked;
