/** The MB91460's analogue-to-digital converter. */
@NullMarked
package org.frsim.devices.adc;

import org.jspecify.annotations.NullMarked;
