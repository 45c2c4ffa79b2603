/** Live ends on the host: sockets and TAP devices. None can block a network or make it grow. */
@NullMarked
package org.frsim.net.host;

import org.jspecify.annotations.NullMarked;
