/** Debuggers, snapshots and recordings, on the command line. */
@NullMarked
package org.frsim.app.debug;

import org.jspecify.annotations.NullMarked;
