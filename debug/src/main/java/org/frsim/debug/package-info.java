/** The one debugger behind the monitor, the GDB and DAP servers and the dashboard. */
@NullMarked
package org.frsim.debug;

import org.jspecify.annotations.NullMarked;
