package org.frsim.net.user;

import java.net.InetSocketAddress;
import org.frsim.net.host.HostSockets;
import org.frsim.net.packet.Ipv4;

/**
 * A host port that leads to a board's port.
 *
 * @param host where to listen; port 0 takes any free one
 */
public record Forward(boolean isTcp, InetSocketAddress host, int boardAddress, int boardPort) {
  Forward boundTo(InetSocketAddress address) {
    return new Forward(isTcp, address, boardAddress, boardPort);
  }

  String hostSide() {
    return (isTcp ? "tcp " : "udp ") + HostSockets.format(host);
  }

  public String describe() {
    return hostSide() + " to " + Ipv4.format(boardAddress) + ":" + boardPort;
  }
}
