/** Joins boards to networks, and keeps several boards in lock-step. */
@NullMarked
package org.frsim.api.internal.net;

import org.jspecify.annotations.NullMarked;
