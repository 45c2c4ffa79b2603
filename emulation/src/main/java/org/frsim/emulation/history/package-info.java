/**
 * Going back in time: checkpoints, a log of all input, and re-executing from one with the other.
 */
@NullMarked
package org.frsim.emulation.history;

import org.jspecify.annotations.NullMarked;
