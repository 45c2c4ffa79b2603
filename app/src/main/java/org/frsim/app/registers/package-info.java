/** {@code frsim registers}: a board's registers as a C header or an SVD file. */
@NullMarked
package org.frsim.app.registers;

import org.jspecify.annotations.NullMarked;
