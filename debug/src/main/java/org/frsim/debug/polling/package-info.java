/**
 * Follows values from unknown registers to the branches that they decide, and finds other values
 * that would decide them the other way.
 */
@NullMarked
package org.frsim.debug.polling;

import org.jspecify.annotations.NullMarked;
