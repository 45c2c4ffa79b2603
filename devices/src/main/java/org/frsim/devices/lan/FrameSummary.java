package org.frsim.devices.lan;

import java.util.HexFormat;
import java.util.StringJoiner;

/** Describes a frame by the fields that the MAC and its filter compare. */
final class FrameSummary {
  private FrameSummary() {}

  static String of(byte[] frame) {
    String size = " (" + frame.length + " bytes)";
    if (frame.length < PacketFilter.PAYLOAD_AT) {
      return "runt" + size;
    }
    int type = IpPacket.half(frame, PacketFilter.TYPE_AT);
    if (type == PacketFilter.TYPE_IPV4 || type == PacketFilter.TYPE_IPV6) {
      IpPacket packet =
          IpPacket.parse(frame, PacketFilter.PAYLOAD_AT, type == PacketFilter.TYPE_IPV4);
      if (packet != null) {
        return describe(packet) + size;
      }
    }
    HexFormat colons = HexFormat.ofDelimiter(":");
    int length = AddressFilter.ADDRESS_BYTES;
    String source = colons.formatHex(frame, length, 2 * length);
    String destination = colons.formatHex(frame, 0, length);
    String typeName = "type 0x" + HexFormat.of().toHexDigits((short) type);
    return typeName + " " + source + " > " + destination + size;
  }

  private static String describe(IpPacket packet) {
    String source = address(packet, packet.sourceAt());
    String destination = address(packet, packet.destinationAt());
    String protocol = "protocol " + packet.protocol();
    if (packet.hasTransportHeader() && packet.hasPorts()) {
      protocol = packet.isTcp() ? "TCP" : "UDP";
      source += ":" + packet.sourcePort();
      destination += ":" + packet.destinationPort();
    } else if (packet.hasTransportHeader() && packet.isIcmp()) {
      protocol = "ICMP type " + packet.icmpType();
    }
    return protocol + (packet.isFragment() ? " fragment " : " ") + source + " > " + destination;
  }

  private static String address(IpPacket packet, int at) {
    if (packet.isVersion4()) {
      StringJoiner dotted = new StringJoiner(".");
      for (int i = 0; i < 4; i++) {
        dotted.add(Integer.toString(packet.word(at + i) >>> 24));
      }
      return dotted.toString();
    }
    StringJoiner groups = new StringJoiner(":", "[", "]");
    for (int i = 0; i < 16; i += 2) {
      groups.add(Integer.toHexString(packet.word(at + i) >>> 16));
    }
    return groups.toString();
  }
}
