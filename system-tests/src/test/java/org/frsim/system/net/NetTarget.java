package org.frsim.system.net;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.frsim.net.Ethernet;
import org.frsim.net.NetLog;
import org.frsim.net.NetScheduler;
import org.frsim.net.capture.CaptureReader;
import org.frsim.net.packet.Arp;
import org.frsim.net.packet.BadPacket;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Icmp;
import org.frsim.net.packet.Ipv4;
import org.frsim.net.packet.Tcp;
import org.frsim.net.packet.Udp;
import org.frsim.net.tcp.TcpConnection;
import org.frsim.net.user.Subnet;
import org.frsim.net.user.UserNetwork;
import org.frsim.net.user.UserOptions;

/** Jazzer's way into the capture readers and, past the checksums, the user network's parsers. */
public final class NetTarget {
  static final byte CAPTURE = 0;
  static final byte PACKETS = 1;

  private static final int RAW = 0;
  private static final int UDP = 1;
  private static final int ICMP = 2;
  private static final int FRAGMENT = 3;
  private static final int TCP = 4;
  private static final int KINDS = 6;
  private static final int TCP_HEADER = 20;

  private final NetScheduler timeline = new NetScheduler(() -> {});
  private final UserNetwork network =
      new UserNetwork(timeline, new NetLog(notice -> {}), UserOptions.CLOSED, () -> 2, this::check);
  private final TcpConnection connection = network.connect(Subnet.FIRST_BOARD, 80);
  private int lastSeq;

  private NetTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    if (input.length > 0 && input[0] == CAPTURE) {
      readCapture(new ByteArrayInputStream(input, 1, input.length - 1));
    } else if (input.length > 0) {
      new NetTarget().play(ByteBuffer.wrap(input, 1, input.length - 1));
    }
  }

  private static void readCapture(InputStream file) {
    try {
      CaptureReader reader = CaptureReader.of(file);
      while (reader.next() != null) {}
    } catch (IOException refused) {
      // With its cause, as it should be.
    }
  }

  /** Each step is a kind, a length of two bytes, and that many bytes. */
  private void play(ByteBuffer steps) {
    network.receive(new Arp(true, 2, Subnet.FIRST_BOARD, 0, Subnet.GATEWAY).toFrame());
    while (steps.remaining() >= 3) {
      int kind = Math.floorMod(steps.get(), KINDS);
      int length = Math.min(steps.getChar(), steps.remaining());
      byte[] bytes = new byte[Math.min(length, Ipv4.MTU)];
      steps.get(bytes);
      step(kind, bytes);
      connection.write(ByteBuffer.wrap(bytes));
    }
  }

  private void step(int kind, byte[] bytes) {
    ByteBuffer data = ByteBuffer.wrap(Arrays.copyOf(bytes, Math.max(TCP_HEADER, bytes.length)));
    int from = Subnet.FIRST_BOARD;
    switch (kind) {
      case RAW -> network.receive(bytes);
      case UDP -> send(new Udp(new Flow(from, 68, Subnet.GATEWAY, 67), data).toPacket());
      case ICMP ->
          send(new Icmp(data.get(0), 0, data.getInt(4), data).toPacket(from, Subnet.GATEWAY));
      case FRAGMENT ->
          send(
              new Ipv4(
                  from,
                  Subnet.GATEWAY,
                  data.get(0),
                  data.get(1),
                  data.getChar(2) & ~7,
                  data.get(4) < 0,
                  data));
      case TCP -> send(segment(data));
      default -> {
        connection.consume(connection.available());
        if (data.get(0) < 0) {
          connection.closeOutput();
        }
        timeline.advanceTo(timeline.now() + data.getChar(1) * NetScheduler.MILLISECOND);
      }
    }
  }

  /** For the open connection, with numbers near its own, and any header under a right checksum. */
  private Ipv4 segment(ByteBuffer bytes) {
    bytes.putShort(0, (short) 80).putShort(2, (short) 49152).putShort(16, (short) 0);
    bytes.putInt(4, bytes.getShort(6)).putInt(8, lastSeq + bytes.getShort(10));
    long sum = (long) Subnet.FIRST_BOARD + Subnet.GATEWAY + Ipv4.TCP + bytes.limit();
    for (int i = 0; i < bytes.limit(); i++) {
      sum += (bytes.get(i) & 0xFF) << (i % 2 == 0 ? 8 : 0);
    }
    return new Ipv4(
        Subnet.FIRST_BOARD, Subnet.GATEWAY, Ipv4.TCP, bytes.putShort(16, (short) ~(sum % 0xFFFF)));
  }

  private void send(Ipv4 packet) {
    network.receive(Ethernet.frame(Ethernet.BROADCAST, 2, Ethernet.IPV4, packet.toBytes()));
  }

  private void check(byte[] frame) {
    try {
      Ipv4 packet =
          Ethernet.type(frame) == Ethernet.IPV4 ? Ipv4.parse(Ethernet.payload(frame)) : null;
      if (packet != null && packet.protocol() == Ipv4.TCP) {
        lastSeq = Tcp.parse(packet).seq();
      }
    } catch (BadPacket e) {
      throw new AssertionError("the gateway sent a bad packet", e);
    }
  }
}
