/** The two UARTs. */
@NullMarked
package org.frsim.devices.uart;

import org.jspecify.annotations.NullMarked;
