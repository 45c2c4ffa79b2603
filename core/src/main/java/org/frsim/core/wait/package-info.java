/**
 * Skips the iterations of wait loops, exactly. {@code WaitSkipper} finds the loops and decides
 * which are worth watching. {@code LoopRunner} interprets one iteration while {@code DataFlow}
 * works out how each value will change in later ones, and {@code Bounds} says for how long that
 * stays true.
 */
@NullMarked
package org.frsim.core.wait;

import org.jspecify.annotations.NullMarked;
