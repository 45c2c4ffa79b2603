/** Firmware images in ELF, S-record, Intel HEX and raw form, and their symbols. */
@NullMarked
package org.frsim.images;

import org.jspecify.annotations.NullMarked;
