/** The FR71 CPU: its registers, exceptions, and the interpreter that defines what it does. */
@NullMarked
package org.frsim.core.cpu;

import org.jspecify.annotations.NullMarked;
