/** C expressions over a machine's variables, registers and devices, and their values as text. */
@NullMarked
package org.frsim.debug.expr;

import org.jspecify.annotations.NullMarked;
