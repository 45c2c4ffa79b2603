/**
 * Runs and tests MB91403 firmware from Java. Start at {@link org.frsim.api.Board#builder()}. This
 * package, {@code org.frsim.api.junit} and {@code org.frsim.api.net} are stable. So is {@code
 * org.frsim.devices.plugin}, for devices of your own. Any other package, {@code
 * org.frsim.api.internal} included, may change in any release, even where its classes are public.
 */
@NullMarked
package org.frsim.api;

import org.jspecify.annotations.NullMarked;
