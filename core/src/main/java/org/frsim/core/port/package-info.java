/**
 * The board's edge. Everything that enters or leaves a machine is a message on a named port, so
 * recording the inputs is enough to repeat a run, and muting the outputs to repeat it unseen.
 */
@NullMarked
package org.frsim.core.port;

import org.jspecify.annotations.NullMarked;
