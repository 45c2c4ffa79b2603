/** Reading and writing ARP, IPv4, ICMP, UDP, TCP and DHCP. Every parser validates its input. */
@NullMarked
package org.frsim.net.packet;

import org.jspecify.annotations.NullMarked;
