/** A machine's state in words: frames, registers and the report of a crash. */
@NullMarked
package org.frsim.debug.report;

import org.jspecify.annotations.NullMarked;
