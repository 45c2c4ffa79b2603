/** Host files that keep the contents of a board's non-volatile parts between runs. */
@NullMarked
package org.frsim.devices.storage;

import org.jspecify.annotations.NullMarked;
