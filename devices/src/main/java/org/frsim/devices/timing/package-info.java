/** Accurate timing: what interlocks, cache misses and the buses add to an instruction's cycles. */
@NullMarked
package org.frsim.devices.timing;

import org.jspecify.annotations.NullMarked;
