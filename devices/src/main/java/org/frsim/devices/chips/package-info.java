/** One description for each chip. No other package knows what a particular chip contains. */
@NullMarked
package org.frsim.devices.chips;

import org.jspecify.annotations.NullMarked;
