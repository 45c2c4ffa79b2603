/** The instruction cache, and the instruction RAM that its unused storage becomes. */
@NullMarked
package org.frsim.devices.cache;

import org.jspecify.annotations.NullMarked;
