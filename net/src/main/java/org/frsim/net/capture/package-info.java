/** Capture files: writing pcap, and reading and replaying pcap and pcapng. */
@NullMarked
package org.frsim.net.capture;

import org.jspecify.annotations.NullMarked;
