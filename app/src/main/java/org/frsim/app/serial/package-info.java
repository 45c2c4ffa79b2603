/** The host's ends of the UARTs, and the standard streams of semihosting. */
@NullMarked
package org.frsim.app.serial;

import org.jspecify.annotations.NullMarked;
