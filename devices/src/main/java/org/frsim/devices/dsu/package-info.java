/** The debug support unit, as far as firmware without an ICE meets it. */
@NullMarked
package org.frsim.devices.dsu;

import org.jspecify.annotations.NullMarked;
