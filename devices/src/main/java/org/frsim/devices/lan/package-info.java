/**
 * The LAN controller (MB91403 manual chapter 3) with its packet filter and management interface,
 * and what lies beyond its pins: a PHY, a cable and the station at the other end.
 */
@NullMarked
package org.frsim.devices.lan;

import org.jspecify.annotations.NullMarked;
