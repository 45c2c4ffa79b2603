/** The bit search module. */
@NullMarked
package org.frsim.devices.bitsearch;

import org.jspecify.annotations.NullMarked;
