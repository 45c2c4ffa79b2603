/** What a device is written with: declared registers, signals, and its place in a machine. */
@NullMarked
package org.frsim.core.device;

import org.jspecify.annotations.NullMarked;
