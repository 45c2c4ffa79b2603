package org.frsim.devices.lan;

import static org.frsim.devices.lan.Criterion.ACK_FLAG;
import static org.frsim.devices.lan.Criterion.DESTINATION_ADDRESS;
import static org.frsim.devices.lan.Criterion.DESTINATION_PORT;
import static org.frsim.devices.lan.Criterion.ICMP_TYPE;
import static org.frsim.devices.lan.Criterion.PROTOCOL;
import static org.frsim.devices.lan.Criterion.SOURCE_ADDRESS;
import static org.frsim.devices.lan.Criterion.SOURCE_PORT;
import static org.frsim.devices.lan.Criterion.VERSION;

import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/** One record of the L3/L4 table (MB91403 manual 3.4.2.2). */
final class FilterRecord implements Stateful {
  static final int ITEMS = 12;

  private static final int PORT_LOWER = 8;
  private static final int PORT_UPPER = 9;
  private static final int FILTERING1 = 10;
  private static final int FILTERING2 = 11;
  private static final int FILTERING1_BITS = 0x007F_FFF7;
  private static final int FILTERING2_BITS = 0x0000_0130;

  private static final int VALID = 1;
  private static final int IPV4 = 1 << 1;
  private static final int ANY_ICMP_TYPE = 1 << 2;
  private static final int PROTOCOL_SHIFT = 20;
  private static final int ACK_WANTED = 1 << 4;
  private static final int ACK_TESTED = 1 << 5;
  private static final int DROPS = 1 << 8;

  private static final int TRANSPORT_CRITERIA =
      SOURCE_PORT.bit | DESTINATION_PORT.bit | ICMP_TYPE.bit | ACK_FLAG.bit;

  /**
   * Where a record keeps the settings for one end of a packet: the first of its address items, its
   * half of the port items, and its bits of FILTERING1.
   */
  private record End(
      int address,
      int portShift,
      int anyIpv4Bit,
      int subnetBit,
      int anyInterfaceIdBit,
      int anyPortBit,
      int rangeBit) {}

  private static final End SOURCE = new End(0, 0, 4, 6, 8, 16, 18);
  private static final End DESTINATION = new End(4, 16, 5, 7, 12, 17, 19);

  private final int[] items = new int[ITEMS];

  int item(int number) {
    return items[number];
  }

  void setItem(int number, int value) {
    items[number] =
        switch (number) {
          case FILTERING1 -> value & FILTERING1_BITS;
          case FILTERING2 -> value & FILTERING2_BITS;
          default -> value;
        };
  }

  boolean isValid() {
    return (items[FILTERING1] & VALID) != 0;
  }

  boolean drops() {
    return (items[FILTERING2] & DROPS) != 0;
  }

  /** The criteria that the record turns on and that apply to this kind of packet. */
  int compared(IpPacket packet) {
    return VERSION.bit
        | PROTOCOL.bitIf(protocolCode() != 0)
        | SOURCE_ADDRESS.bitIf(comparesAddress(SOURCE))
        | DESTINATION_ADDRESS.bitIf(comparesAddress(DESTINATION))
        | SOURCE_PORT.bitIf(packet.hasPorts() && comparesPort(SOURCE))
        | DESTINATION_PORT.bitIf(packet.hasPorts() && comparesPort(DESTINATION))
        | ICMP_TYPE.bitIf(packet.isIcmp() && (items[FILTERING1] & ANY_ICMP_TYPE) == 0)
        | ACK_FLAG.bitIf(packet.isTcp() && (items[FILTERING2] & ACK_TESTED) != 0);
  }

  /** The criteria on which the packet fails; with none, the record matches. */
  int differences(IpPacket packet, int subnet) {
    if (packet.isVersion4() != isIpv4()) {
      return VERSION.bit;
    }
    int differences =
        PROTOCOL.bitIf(!protocolMatches(packet))
            | SOURCE_ADDRESS.bitIf(!addressMatches(SOURCE, packet, packet.sourceAt(), subnet))
            | DESTINATION_ADDRESS.bitIf(
                !addressMatches(DESTINATION, packet, packet.destinationAt(), subnet))
            | transportDifferences(packet);
    return differences & compared(packet);
  }

  @Override
  public void visitState(StateVisitor state) {
    state.array("items", items);
  }

  private int transportDifferences(IpPacket packet) {
    if (packet.isLaterFragment()) {
      // A packet without ports must not be dropped because a port comparison cannot be made.
      return drops() ? TRANSPORT_CRITERIA : 0;
    }
    if (!packet.hasTransportHeader()) {
      return TRANSPORT_CRITERIA;
    }
    return SOURCE_PORT.bitIf(!portMatches(SOURCE, packet.sourcePort()))
        | DESTINATION_PORT.bitIf(!portMatches(DESTINATION, packet.destinationPort()))
        | ICMP_TYPE.bitIf(packet.icmpType() != port(PORT_LOWER, DESTINATION))
        | ACK_FLAG.bitIf(packet.hasAck() != ((items[FILTERING2] & ACK_WANTED) != 0));
  }

  private boolean protocolMatches(IpPacket packet) {
    return switch (protocolCode()) {
      case 0 -> true;
      case 1 -> packet.isTcp();
      case 2 -> packet.isUdp();
      case 3 -> packet.hasPorts();
      case 4 -> packet.isIcmp();
      default -> false;
    };
  }

  private boolean comparesAddress(End end) {
    return isIpv4()
        ? !isSet(end.anyIpv4Bit) || isSet(end.subnetBit)
        : ((items[FILTERING1] >>> end.anyInterfaceIdBit) & 0xF) != 0xF;
  }

  private boolean addressMatches(End end, IpPacket packet, int at, int subnet) {
    if (isIpv4()) {
      return (packet.word(at) & (isSet(end.subnetBit) ? subnet : -1)) == items[end.address];
    }
    for (int word = 0; word < 4; word++) {
      if (((packet.word(at + 4 * word) ^ items[end.address + word]) & ipv6Mask(end, word)) != 0) {
        return false;
      }
    }
    return true;
  }

  /** Four bits turn off, in rising order, address bits 63-0, 79-64, 111-80 and 127-112. */
  private int ipv6Mask(End end, int word) {
    int lowest = end.anyInterfaceIdBit;
    return switch (word) {
      case 0 -> maskUnless(lowest + 3, 0xFFFF_0000) | maskUnless(lowest + 2, 0x0000_FFFF);
      case 1 -> maskUnless(lowest + 2, 0xFFFF_0000) | maskUnless(lowest + 1, 0x0000_FFFF);
      default -> maskUnless(lowest, -1);
    };
  }

  private boolean comparesPort(End end) {
    return !isSet(end.anyPortBit) || isSet(end.rangeBit);
  }

  private boolean portMatches(End end, int port) {
    int lower = port(PORT_LOWER, end);
    return port == lower || (isSet(end.rangeBit) && port > lower && port <= port(PORT_UPPER, end));
  }

  private int port(int item, End end) {
    return (items[item] >>> end.portShift) & 0xFFFF;
  }

  private int maskUnless(int bit, int mask) {
    return isSet(bit) ? 0 : mask;
  }

  private boolean isSet(int bit) {
    return (items[FILTERING1] & (1 << bit)) != 0;
  }

  private boolean isIpv4() {
    return (items[FILTERING1] & IPV4) != 0;
  }

  private int protocolCode() {
    return (items[FILTERING1] >>> PROTOCOL_SHIFT) & 7;
  }
}
