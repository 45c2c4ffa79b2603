/** Reads DWARF 2 to 5 into the model of {@code org.frsim.images.debuginfo}. */
@NullMarked
package org.frsim.images.dwarf;

import org.jspecify.annotations.NullMarked;
