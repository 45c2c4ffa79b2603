/** Going back in time: checkpoints, the log of a machine's input, and running a stretch again. */
@NullMarked
package org.frsim.debug.history;

import org.jspecify.annotations.NullMarked;
