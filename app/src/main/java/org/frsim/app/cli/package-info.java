/** Commands and options as plain data, and the parser that fills them in. */
@NullMarked
package org.frsim.app.cli;

import org.jspecify.annotations.NullMarked;
