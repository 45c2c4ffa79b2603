/** The {@code frsim} program: its entry point and its commands. */
@NullMarked
package org.frsim.app;

import org.jspecify.annotations.NullMarked;
