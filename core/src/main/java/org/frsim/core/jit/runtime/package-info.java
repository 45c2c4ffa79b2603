/** The state and the helpers that compiled code uses while it runs. */
@NullMarked
package org.frsim.core.jit.runtime;

import org.jspecify.annotations.NullMarked;
