/**
 * The I2C interface (MB91403 manual chapter 5) and the parts on its bus. The two open-drain lines
 * are modelled edge by edge, so arbitration, clock stretching and hung buses need no special cases.
 */
@NullMarked
package org.frsim.devices.i2c;

import org.jspecify.annotations.NullMarked;
