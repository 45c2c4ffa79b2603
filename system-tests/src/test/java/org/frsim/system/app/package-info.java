/** The program as a process: its terminals, signals and host calls, and how it is shipped. */
@NullMarked
package org.frsim.system.app;

import org.jspecify.annotations.NullMarked;
