/** Parallel NOR flash with the AMD command set and a CFI table, for the external bus. */
@NullMarked
package org.frsim.devices.flash;

import org.jspecify.annotations.NullMarked;
