/**
 * The general-purpose ports (MB91403 manual 4.8 and 4.9), and the LEDs and buttons on their pins.
 */
@NullMarked
package org.frsim.devices.gpio;

import org.jspecify.annotations.NullMarked;
