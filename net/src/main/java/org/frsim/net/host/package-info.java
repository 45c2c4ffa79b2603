/**
 * Endpoints on the host: sockets and TAP devices. They never block, and their buffers are bounded.
 */
@NullMarked
package org.frsim.net.host;

import org.jspecify.annotations.NullMarked;
