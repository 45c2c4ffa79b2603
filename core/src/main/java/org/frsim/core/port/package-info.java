/**
 * A machine's input and output. Everything that enters or leaves it is a message on a named port.
 * So a recording needs only the inputs, and the past can be re-executed with the outputs muted.
 */
@NullMarked
package org.frsim.core.port;

import org.jspecify.annotations.NullMarked;
