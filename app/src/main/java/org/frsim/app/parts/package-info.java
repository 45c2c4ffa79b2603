/** The parts around the chip, on the command line. */
@NullMarked
package org.frsim.app.parts;

import org.jspecify.annotations.NullMarked;
