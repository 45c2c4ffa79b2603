/** Each chip's general-purpose ports, and the LEDs and buttons on their pins. */
@NullMarked
package org.frsim.devices.gpio;

import org.jspecify.annotations.NullMarked;
