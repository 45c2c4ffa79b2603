/** The hosted board: a CPU and flat RAM, for programs from a stock compiler. */
@NullMarked
package org.frsim.devices.hosted;

import org.jspecify.annotations.NullMarked;
