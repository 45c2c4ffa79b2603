/** The External IF, through which a host processor talks to the chip (MB91403 manual chapter 4). */
@NullMarked
package org.frsim.devices.exif;

import org.jspecify.annotations.NullMarked;
