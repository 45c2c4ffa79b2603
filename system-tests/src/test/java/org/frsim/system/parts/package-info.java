/**
 * The crypto engines, the External IF, I2C and flash, through firmware and against outside tools.
 */
@NullMarked
package org.frsim.system.parts;

import org.jspecify.annotations.NullMarked;
