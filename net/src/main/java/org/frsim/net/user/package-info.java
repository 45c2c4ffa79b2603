/**
 * User-mode networking, which needs no privileges: a gateway in plain Java that answers ARP, DHCP
 * and ping, and turns the board's TCP and UDP into host sockets where the user has allowed it.
 */
@NullMarked
package org.frsim.net.user;

import org.jspecify.annotations.NullMarked;
