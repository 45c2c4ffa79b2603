/** The networks against real peers: QEMU, Linux and Wireshark. */
@NullMarked
package org.frsim.system.net;

import org.jspecify.annotations.NullMarked;
