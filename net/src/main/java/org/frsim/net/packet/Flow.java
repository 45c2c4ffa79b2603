package org.frsim.net.packet;

import java.nio.ByteBuffer;

/** The two ends of a UDP or TCP conversation, as a packet going one way names them. */
public record Flow(int source, int sourcePort, int destination, int destinationPort) {
  static Flow of(Ipv4 packet) {
    ByteBuffer ports = packet.payload();
    return new Flow(packet.source(), ports.getChar(0), packet.destination(), ports.getChar(2));
  }

  public Flow reversed() {
    return new Flow(destination, destinationPort, source, sourcePort);
  }
}
