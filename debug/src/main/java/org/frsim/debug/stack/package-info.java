/** Backtraces, found from the code itself: they need no debug information, nor even symbols. */
@NullMarked
package org.frsim.debug.stack;

import org.jspecify.annotations.NullMarked;
