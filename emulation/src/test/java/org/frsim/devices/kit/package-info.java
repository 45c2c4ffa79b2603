/** Generates the firmware kit's register header and SVD file from the devices' declarations. */
@NullMarked
package org.frsim.devices.kit;

import org.jspecify.annotations.NullMarked;
