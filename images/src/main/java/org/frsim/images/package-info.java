/** Firmware images in ELF, Softune .abs, S-record, Intel HEX and raw form, and files of symbols. */
@NullMarked
package org.frsim.images;

import org.jspecify.annotations.NullMarked;
