package org.frsim.net.packet;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.frsim.net.Ethernet;

/**
 * A human-readable description of a frame.
 *
 * @param protocol the innermost protocol that was recognized
 * @param layers a line for each header, outermost first
 */
public record Decoded(String protocol, String summary, List<String> layers) {
  private static final int MAX_TEXT = 80;
  private static final List<String> TCP_FLAGS = List.of("FIN", "SYN", "RST", "PSH", "ACK", "URG");
  private static final List<String> DHCP_TYPES =
      List.of(
          "BOOTP", "discover", "offer", "request", "decline", "ack", "nak", "release", "inform");

  public static Decoded of(byte[] frame) {
    if (frame.length < Ethernet.HEADER) {
      return new Decoded("?", "shorter than an Ethernet header", List.of());
    }
    String ends =
        Ethernet.format(Ethernet.source(frame))
            + " → "
            + Ethernet.format(Ethernet.destination(frame));
    Decoded link =
        new Decoded("", "", List.of())
            .within("Ethernet", ends + String.format(", type 0x%04x", Ethernet.type(frame)));
    try {
      return switch (Ethernet.type(frame)) {
        case Ethernet.ARP -> link.within("ARP", describe(Arp.parse(Ethernet.payload(frame))));
        case Ethernet.IPV4 -> link.ip(Ipv4.parse(Ethernet.payload(frame)));
        default -> link;
      };
    } catch (BadPacket e) {
      return link.within("Damaged", e.reason());
    }
  }

  private Decoded within(String inner, String text) {
    List<String> all = new ArrayList<>(layers);
    all.add(inner + ": " + text);
    return new Decoded(inner, text, List.copyOf(all));
  }

  private Decoded ip(Ipv4 packet) throws BadPacket {
    String ends = Ipv4.format(packet.source()) + " → " + Ipv4.format(packet.destination());
    String piece = packet.isFragment() ? ", fragment at " + packet.offset() : "";
    Decoded ip =
        within("IPv4", ends + ", protocol " + packet.protocol() + ", id " + packet.id() + piece);
    return switch (packet.isFragment() ? 0 : packet.protocol()) {
      case Ipv4.ICMP -> ip.within("ICMP", ends + " " + describe(Icmp.parse(packet)));
      case Ipv4.UDP -> ip.udp(Udp.parse(packet));
      case Ipv4.TCP -> ip.tcp(Tcp.parse(packet));
      default -> ip;
    };
  }

  private Decoded udp(Udp datagram) throws BadPacket {
    Decoded udp = within("UDP", describe(datagram.flow()) + " len=" + datagram.data().limit());
    int port = datagram.flow().destinationPort();
    if (port != Dhcp.SERVER_PORT && port != Dhcp.CLIENT_PORT) {
      return udp;
    }
    Dhcp message = Dhcp.parse(datagram.data());
    String type =
        message.type() < DHCP_TYPES.size()
            ? DHCP_TYPES.get(message.type())
            : "type " + message.type();
    return udp.within("DHCP", type + " for " + Ethernet.format(message.clientMac()));
  }

  private Decoded tcp(Tcp segment) {
    StringJoiner flags = new StringJoiner(" ", " [", "]");
    for (int bit = 0; bit < TCP_FLAGS.size(); bit++) {
      if (segment.has(1 << bit)) {
        flags.add(TCP_FLAGS.get(bit));
      }
    }
    Decoded tcp =
        within(
            "TCP",
            describe(segment.flow())
                + flags
                + " len="
                + segment.data().limit()
                + " win="
                + segment.window()
                + " seq="
                + Integer.toUnsignedString(segment.seq())
                + " ack="
                + Integer.toUnsignedString(segment.ack()));
    ByteBuffer start = segment.data().slice(0, Math.min(MAX_TEXT, segment.data().limit()));
    String line = StandardCharsets.US_ASCII.decode(start).toString().split("[^ -~]", 2)[0];
    return line.matches("HTTP/1\\.. .*|[A-Z]+ \\S+ HTTP/1\\..") ? tcp.within("HTTP", line) : tcp;
  }

  private static String describe(Arp arp) {
    return arp.isRequest()
        ? "who has " + Ipv4.format(arp.targetIp()) + "? tell " + Ipv4.format(arp.senderIp())
        : Ipv4.format(arp.senderIp()) + " is at " + Ethernet.format(arp.senderMac());
  }

  private static String describe(Icmp message) {
    return switch (message.type()) {
      case Icmp.ECHO_REQUEST -> "echo request " + (message.word() & 0xFFFF);
      case Icmp.ECHO_REPLY -> "echo reply " + (message.word() & 0xFFFF);
      default -> "type " + message.type() + ", code " + message.code();
    };
  }

  private static String describe(Flow flow) {
    return Ipv4.format(flow.source())
        + ":"
        + flow.sourcePort()
        + " → "
        + Ipv4.format(flow.destination())
        + ":"
        + flow.destinationPort();
  }
}
