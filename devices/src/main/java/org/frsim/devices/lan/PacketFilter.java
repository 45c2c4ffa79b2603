package org.frsim.devices.lan;

import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.devices.lan.Verdict.Reason;
import org.jspecify.annotations.Nullable;

/** Decides which frames reach the receive buffer (MB91403 manual 3.4). */
final class PacketFilter {
  static final int TYPE_AT = 12;
  static final int PAYLOAD_AT = 14;
  static final int TYPE_IPV4 = 0x0800;
  static final int TYPE_IPV6 = 0x86DD;

  private static final int TYPE_PPPOE_DISCOVERY = 0x8863;
  private static final int TYPE_PPPOE_SESSION = 0x8864;
  private static final int PPP_PROTOCOL_AT = 20;
  private static final int PPP_PAYLOAD_AT = 22;
  private static final int PPP_IPV4 = 0x0021;
  private static final int PPP_IPV6 = 0x0057;

  private static final int ENTRY_VALID = 1;
  private static final int ENTRY_TYPE_SHIFT = 4;
  private static final int ENTRY_DROPS = 1 << 24;

  private final FilterTables tables;
  private final Register subnet;
  private final Field dropsUnidentified;
  private final Field looksIntoTunnels;
  private final Field dropsFragments;
  private final Field dropsWithoutRecord;
  private final Field dropsWithoutTypeEntry;
  private final Field dropsDiscovery;
  private final Field dropsPppIpv4;
  private final Field passesPppIpv4;
  private final Field dropsPppIpv6;
  private final Field passesPppIpv6;
  private final Field dropsPppOther;

  PacketFilter(Registers registers, FilterTables tables) {
    this.tables = tables;
    Register control = registers.word("FL_CONTROL", 0x20).describedAs("Filter mode").widths(4);
    dropsUnidentified =
        control.flag("UDF", 10).describedAs("Drop packets that cannot be identified");
    looksIntoTunnels = control.flag("TUNNEL", 9).describedAs("Look inside tunnels");
    dropsFragments = control.flag("FRAGMENT", 8).describedAs("Drop fragments");
    dropsWithoutRecord =
        control.flag("L3L4_TABLE", 7).describedAs("Drop packets that match no record");
    dropsWithoutTypeEntry =
        control.flag("P_TYPE", 6).describedAs("Drop frames whose type is not in the table");
    dropsDiscovery = control.flag("DISCOVERY", 5).describedAs("Drop PPPoE discovery");
    dropsPppIpv4 = control.flag("IPV4_DROP", 4).describedAs("Drop IPv4 in PPPoE");
    passesPppIpv4 = control.flag("IPV4_PASS", 3).describedAs("Pass IPv4 in PPPoE");
    dropsPppIpv6 = control.flag("IPV6_DROP", 2).describedAs("Drop IPv6 in PPPoE");
    passesPppIpv6 = control.flag("IPV6_PASS", 1).describedAs("Pass IPv6 in PPPoE");
    dropsPppOther = control.flag("IP_IO", 0).describedAs("Drop other protocols in PPPoE");
    subnet = registers.word("FL_SUBNET", 0x24).describedAs("IPv4 mask").widths(4).resetTo(-1);
  }

  Decision decide(byte[] frame) {
    int type = IpPacket.half(frame, TYPE_AT);
    return switch (type) {
      case TYPE_IPV4, TYPE_IPV6 -> decideIp(IpPacket.parse(frame, PAYLOAD_AT, type == TYPE_IPV4));
      case TYPE_PPPOE_DISCOVERY -> by(dropsDiscovery, Reason.PPPOE_DISCOVERY);
      case TYPE_PPPOE_SESSION -> decidePppSession(frame);
      default -> decideType(type);
    };
  }

  private Decision decideType(int type) {
    for (int number = 0; number < FilterTables.TYPE_ENTRIES; number++) {
      int entry = tables.typeEntry(number);
      if ((entry & ENTRY_VALID) != 0 && ((entry >>> ENTRY_TYPE_SHIFT) & 0xFFFF) == type) {
        return new Decision((entry & ENTRY_DROPS) == 0, Reason.TYPE_ENTRY, number, 0, new byte[0]);
      }
    }
    return by(dropsWithoutTypeEntry, Reason.NO_TYPE_ENTRY);
  }

  private Decision decidePppSession(byte[] frame) {
    int protocol = IpPacket.half(frame, PPP_PROTOCOL_AT);
    if (protocol != PPP_IPV4 && protocol != PPP_IPV6) {
      return by(dropsPppOther, Reason.PPPOE_OTHER);
    }
    boolean version4 = protocol == PPP_IPV4;
    Field drops = version4 ? dropsPppIpv4 : dropsPppIpv6;
    Field passes = version4 ? passesPppIpv4 : passesPppIpv6;
    return drops.isSet() || passes.isSet()
        ? by(drops, version4 ? Reason.PPPOE_IPV4 : Reason.PPPOE_IPV6)
        : decideIp(IpPacket.parse(frame, PPP_PAYLOAD_AT, version4));
  }

  private Decision decideIp(@Nullable IpPacket packet) {
    if (packet == null) {
      return dropsUnidentified.isSet()
          ? Decision.drop(Reason.UNIDENTIFIED)
          : by(dropsWithoutRecord, Reason.NO_RECORD);
    }
    if (packet.isFragment() && dropsFragments.isSet()) {
      return Decision.drop(Reason.FRAGMENT);
    }
    if (packet.tunnelsIpv6() && looksIntoTunnels.isSet()) {
      return decideIp(packet.tunnelled());
    }
    if (!packet.hasTransportHeader() && !packet.isLaterFragment() && dropsUnidentified.isSet()) {
      return Decision.drop(Reason.UNIDENTIFIED);
    }
    return search(packet);
  }

  private Decision search(IpPacket packet) {
    byte[] misses = new byte[FilterTables.RECORDS];
    for (int number = 0; number < FilterTables.RECORDS; number++) {
      FilterRecord record = tables.record(number);
      if (record.isValid()) {
        misses[number] = (byte) record.differences(packet, subnet.get());
        if (misses[number] == 0) {
          return new Decision(
              !record.drops(), Reason.RECORD, number, record.compared(packet), misses);
        }
      }
    }
    return new Decision(!dropsWithoutRecord.isSet(), Reason.NO_RECORD, Verdict.NONE, 0, misses);
  }

  private static Decision by(Field drops, Reason reason) {
    return new Decision(!drops.isSet(), reason, Verdict.NONE, 0, new byte[0]);
  }
}
