package org.frsim.net.user;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.Queue;
import java.util.function.Predicate;
import org.frsim.net.Ethernet;
import org.frsim.net.TestClock;
import org.frsim.net.packet.Arp;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Tcp;
import org.frsim.net.packet.Udp;
import org.frsim.net.spec.NetSpec;

/** A board at 10.0.2.15 whose every packet a test writes itself. */
final class FakeBoard implements AutoCloseable {
  static final long MAC = 0x0200_0000_0001L;
  static final int ADDRESS = Subnet.FIRST_BOARD;

  final TestClock clock = new TestClock();
  final Queue<byte[]> frames = new ArrayDeque<>();
  final UserNetwork network;

  FakeBoard(String spec, int boards) {
    network =
        (UserNetwork)
            NetSpec.parse(spec)
                .opener()
                .open(clock.scheduler, clock.log, () -> boards, frames::add);
  }

  void send(Ipv4 packet) {
    for (Ipv4 piece : packet.fragments(1)) {
      network.receive(Ethernet.frame(Subnet.GATEWAY_MAC, MAC, Ethernet.IPV4, piece.toBytes()));
    }
  }

  /** Answers ARP and joins fragments on the way. */
  Ipv4 next() throws Exception {
    Reassembler reassembler = new Reassembler();
    Ipv4 packet = null;
    while (packet == null) {
      clock.await(() -> !frames.isEmpty());
      byte[] frame = frames.remove();
      if (Ethernet.type(frame) == Ethernet.ARP) {
        network.receive(Arp.parse(Ethernet.payload(frame)).answer(MAC).toFrame());
      } else {
        packet = reassembler.add(Ipv4.parse(Ethernet.payload(frame)), 0);
      }
    }
    return packet;
  }

  /** Sends a message laid out by RFC 2131, figure 1, and returns the answer. */
  ByteBuffer dhcp(int macEnd, String options) throws Exception {
    sendDhcp(macEnd, options);
    return Udp.parse(next()).data();
  }

  void sendDhcp(int macEnd, String options) {
    ByteBuffer message = ByteBuffer.allocate(300).putInt(0, 0x01010600).putInt(4, 77);
    message.put(28, (byte) 2).put(33, (byte) macEnd);
    message.putInt(236, 0x63825363).put(240, HexFormat.of().parseHex(options));
    send(new Udp(new Flow(0, 68, Ipv4.BROADCAST, 67), message).toPacket());
  }

  Tcp nextTcp(Predicate<Tcp> wanted) throws Exception {
    Tcp segment = Tcp.parse(next());
    return wanted.test(segment) ? segment : nextTcp(wanted);
  }

  InetSocketAddress forwarded() {
    return network.forwards().get(0).host();
  }

  @Override
  public void close() {
    network.close();
  }
}
