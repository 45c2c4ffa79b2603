/**
 * Runs and tests MB91403 firmware from Java. Start at {@link org.frsim.api.Board#builder()}. This
 * package and {@code org.frsim.api.junit} are stable; {@code org.frsim.api.internal} is not.
 */
@NullMarked
package org.frsim.api;

import org.jspecify.annotations.NullMarked;
