/** The networks against real peers: QEMU, passt, Linux and Wireshark. */
@NullMarked
package org.frsim.system.net;

import org.jspecify.annotations.NullMarked;
