/** The boot ROMs with the serial bootloader. Their source is in {@code firmware/bootrom}. */
@NullMarked
package org.frsim.devices.bootrom;

import org.jspecify.annotations.NullMarked;
