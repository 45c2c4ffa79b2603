/** Virtual time: a tick count, the clocks derived from it, and events scheduled on them. */
@NullMarked
package org.frsim.core.time;

import org.jspecify.annotations.NullMarked;
