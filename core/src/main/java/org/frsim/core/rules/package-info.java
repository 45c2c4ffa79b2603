/** The checker for rules that the chip sets for firmware. */
@NullMarked
package org.frsim.core.rules;

import org.jspecify.annotations.NullMarked;
