/** The debugger, snapshots and recordings, on compiled programs and through real clients. */
@NullMarked
package org.frsim.system.debug;

import org.jspecify.annotations.NullMarked;
