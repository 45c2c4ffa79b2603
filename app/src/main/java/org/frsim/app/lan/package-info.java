/** The command line's view of the LAN controller. */
@NullMarked
package org.frsim.app.lan;

import org.jspecify.annotations.NullMarked;
