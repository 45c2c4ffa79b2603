package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.lan.Frames.ACK;
import static org.frsim.devices.lan.Frames.ICMP;
import static org.frsim.devices.lan.Frames.TCP;
import static org.frsim.devices.lan.Frames.UDP;
import static org.frsim.devices.lan.Frames.address;
import static org.frsim.devices.lan.Frames.ethernet;
import static org.frsim.devices.lan.Frames.ipWord;
import static org.frsim.devices.lan.Frames.ipv4;
import static org.frsim.devices.lan.Frames.ipv6;
import static org.frsim.devices.lan.Frames.join;
import static org.frsim.devices.lan.Frames.ports;
import static org.frsim.devices.lan.Frames.tcp;
import static org.frsim.devices.lan.Frames.to;
import static org.frsim.devices.lan.LanDriver.FL_CMD;
import static org.frsim.devices.lan.LanDriver.FL_CONTROL;
import static org.frsim.devices.lan.LanDriver.FL_DATA;
import static org.frsim.devices.lan.LanDriver.FL_SUBNET;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Manual 3.4.2 and 3.4.4. */
class PacketFilterTest {
  /** FILTERING1 of valid records that compare nothing. */
  private static final int ANY_IPV4 = 0x0003_FF37;

  private static final int ANY_IPV6 = 0x0003_FF35;
  private static final int DROP = 0x100;
  private static final int DROP_UNMATCHED = 0x80;

  private final LanDriver rig = new LanDriver();

  @Test
  void tablesReadBackWithoutTheirReservedBits() {
    for (int command : new int[] {0xF700, 0xFA00, 0xFB00, 0x7C10}) {
      rig.writeTable(-1, command | 1);
    }
    List<Integer> read = new ArrayList<>();
    for (int command : new int[] {0xF700, 0xFA00, 0xFB00, 0x7C10, 0xE700}) {
      rig.writeWord(FL_CMD, command);
      read.add(rig.readWord(FL_DATA));
    }
    assertThat(read).containsExactly(-1, 0x007F_FFF7, 0x130, 0x010F_FFF1, 0);
  }

  @Test
  void theLowestValidRecordDecides() {
    record(2, ANY_IPV4 & ~1, 0);
    record(7, ANY_IPV6, 0);
    record(14, ANY_IPV4, DROP);
    record(15, ANY_IPV4, 0);
    Verdict verdict = rig.start().receive(tcp("10.0.0.1", 80));
    assertThat(verdict.passed()).isFalse();
    assertThat(verdict.record()).isEqualTo(14);
  }

  @Test
  void theFirstEtherTypeEntryDecidesButNeverForIp() {
    rig.writeWord(FL_CONTROL, 0x40);
    rig.writeTable(0x0100_8060, 0x0C11);
    rig.writeTable(0x0000_8061, 0x1C11);
    rig.writeTable(0x0100_8061, 0x2C11);
    rig.writeTable(0x0100_8001, 0x3C11);
    rig.writeTable(0x0108_8CC1, 0x7C11);
    assertThat(rig.start().passes(ethernet(0x0806, new byte[28]))).isTrue();
    assertThat(rig.passes(tcp("10.0.0.1", 80))).isTrue();
    assertThat(rig.passes(ethernet(0x88B5, new byte[0]))).isFalse();
    rig.writeWord(FL_CONTROL, 0);
    assertThat(rig.passes(ethernet(0x88B5, new byte[0]))).isTrue();
    assertThat(rig.passes(ethernet(0x88CC, new byte[0]))).isFalse();
  }

  /** The ranges of manual 3.4.2.2.1. */
  @ParameterizedTest
  @CsvSource({
    "255.255.255.0, 192.168.1.255, true", "255.255.255.0, 192.168.2.0, false",
    "255.255.255.224, 192.168.1.31, true", "255.255.255.224, 192.168.1.32, false"
  })
  void subnets(String mask, String address, boolean inside) {
    rig.writeWord(FL_SUBNET, ipWord(mask, 0));
    rig.writeTable(ipWord("192.168.1.0", 0), 0x0001);
    rig.writeTable(ipWord("192.168.1.0", 0), 0x1401);
    record(0, (ANY_IPV4 & ~0x10) | 0x40, DROP);
    record(1, (ANY_IPV4 & ~0x20) | 0x80, DROP);
    assertThat(rig.start().passes(udp4(address, "10.0.0.1", 1, 2))).isEqualTo(!inside);
    assertThat(rig.passes(udp4("10.0.0.1", address, 1, 2))).isEqualTo(!inside);
  }

  @ParameterizedTest
  @CsvSource({
    // MR15, the port, whether it matches 10 to 20
    "1, 9, false",
    "1, 10, true",
    "1, 20, true",
    "1, 21, false",
    "0, 10, true",
    "0, 11, false"
  })
  void sourcePorts(int range, int port, boolean matches) {
    rig.writeTable(10, 0x0801);
    rig.writeTable(20, 0x0901);
    record(0, (ANY_IPV4 & ~0x10000) | (range << 18), DROP);
    assertThat(rig.start().passes(udp4("10.0.0.1", "10.0.0.2", port, 15))).isEqualTo(!matches);
  }

  @ParameterizedTest
  @CsvSource({"0, '1,6,17,50'", "1, 6", "2, 17", "3, '6,17'", "4, 1", "5, ''"})
  void protocols(int code, String matching) {
    record(0, ANY_IPV4 | (code << 20), DROP);
    rig.start();
    List<String> dropped = new ArrayList<>();
    for (int protocol : new int[] {1, 6, 17, 50}) {
      if (!rig.passes(ethernet(0x0800, ipv4("10.0.0.1", "10.0.0.2", protocol, ports(1, 2, 0))))) {
        dropped.add(Integer.toString(protocol));
      }
    }
    assertThat(String.join(",", dropped)).isEqualTo(matching);
  }

  @ParameterizedTest
  @CsvSource({"0x00, true, true", "0x10, true, true", "0x20, true, false", "0x30, false, true"})
  void ackFlag(int setting, boolean synMatches, boolean ackMatches) {
    record(0, ANY_IPV4, DROP | setting);
    assertThat(rig.start().passes(tcp("10.0.0.2", 80))).isEqualTo(!synMatches);
    byte[] ack = ipv4("10.0.0.1", "10.0.0.2", TCP, ports(1, 2, ACK));
    assertThat(rig.passes(ethernet(0x0800, ack))).isEqualTo(!ackMatches);
  }

  @Test
  void icmpTypesOfBothVersions() {
    rig.writeTable(8 << 16, 0x0801);
    rig.writeTable(128 << 16, 0x1801);
    record(0, (ANY_IPV4 & ~4) | 0x400000, DROP);
    record(1, (ANY_IPV6 & ~4) | 0x400000, DROP);
    rig.start();
    for (int type : new int[] {0, 8, 128}) {
      byte[] message = {(byte) type, 0, 0, 0};
      assertThat(rig.passes(ethernet(0x0800, ipv4("10.0.0.1", "10.0.0.2", ICMP, message))))
          .isEqualTo(type != 8);
      assertThat(rig.passes(ethernet(0x86DD, ipv6("fe80::1", "fe80::2", 58, message))))
          .isEqualTo(type != 128);
    }
  }

  @ParameterizedTest
  @CsvSource({
    // the one MR bit that is 0, and the bytes of the packet that it compares
    "5, 16, 23", "6, 14, 15", "7, 10, 13", "8, 8, 9",
    "9, 32, 39", "10, 30, 31", "11, 26, 29", "12, 24, 25"
  })
  void ipv6AddressParts(int mr, int first, int last) {
    byte[] packet = ipv6("2001:db8:1:2:3:4:5:6", "2001:db8:a:b:c:d:e:f", UDP, ports(1, 2, 0));
    for (int item = 0; item < 8; item++) {
      rig.writeTable(ByteBuffer.wrap(packet).getInt(8 + 4 * item), (item << 8) | 1);
    }
    record(0, ANY_IPV6 & ~(1 << (mr + 3)), DROP);
    rig.start();
    for (int at = 8; at < 40; at++) {
      byte[] changed = packet.clone();
      changed[at] ^= 1;
      assertThat(rig.passes(ethernet(0x86DD, changed))).isEqualTo(at >= first && at <= last);
    }
  }

  @Test
  void portsAreFoundBehindOptionsAndExtensionHeaders() {
    rig.writeTable(53 << 16, 0x0801);
    rig.writeTable(53 << 16, 0x1801);
    record(0, (ANY_IPV4 & ~0x20000) | 0x200000, DROP);
    record(1, (ANY_IPV6 & ~0x20000) | 0x200000, DROP);
    byte[] withOptions = ipv4("10.0.0.1", "10.0.0.2", UDP, join("01010101", ports(1, 53, 0)));
    withOptions[0] = 0x46;
    assertThat(rig.start().receive(ethernet(0x0800, withOptions)).record()).isZero();
    byte[] hopByHop = ipv6("fe80::1", "fe80::2", 0, join("1100010400000000", ports(1, 53, 0)));
    assertThat(rig.receive(ethernet(0x86DD, hopByHop)).record()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    // FL_CONTROL, FILTERING2 of a record for port 80, IPv4 flags and offset, port, passes
    "0x080, 0, 0x2000, 80, true",
    "0x080, 0, 0x2000, 81, false",
    "0x080, 0, 0x0010, 81, true",
    "0x000, 0x100, 0x2000, 80, false",
    "0x000, 0x100, 0x0010, 80, true",
    "0x100, 0, 0x2000, 80, false",
    "0x100, 0, 0x0010, 80, false",
    "0x100, 0, 0x4000, 80, true"
  })
  void fragments(int control, int action, int fragment, int port, boolean passes) {
    rig.writeWord(FL_CONTROL, control);
    rig.writeTable(80 << 16, 0x0801);
    record(0, ANY_IPV4 & ~0x20000, action);
    byte[] frame = tcp("10.0.0.2", port);
    ByteBuffer.wrap(frame).putShort(20, (short) fragment);
    assertThat(rig.start().passes(frame)).isEqualTo(passes);
  }

  @Test
  void tunnelsAreJudgedByTheOuterOrTheInnerPacket() {
    record(0, ANY_IPV4, 0);
    record(1, ANY_IPV6, 0);
    byte[] inner = ipv6("fe80::1", "fe80::2", UDP, ports(1, 2, 0));
    byte[] frame = ethernet(0x0800, ipv4("10.0.0.1", "10.0.0.2", 41, inner));
    assertThat(rig.start().receive(frame).record()).isZero();
    rig.writeWord(FL_CONTROL, 0x200);
    assertThat(rig.receive(frame).record()).isEqualTo(1);
  }

  @Test
  void brokenHeadersAreDroppedOnlyOnRequest() {
    byte[] cutInTcp = ethernet(0x0800, ipv4("10.0.0.1", "10.0.0.2", TCP, new byte[8]));
    byte[] cutInIp = tcp("10.0.0.2", 80);
    cutInIp[17] = 18;
    assertThat(rig.start().passes(cutInTcp)).isTrue();
    assertThat(rig.passes(cutInIp)).isTrue();
    rig.writeWord(FL_CONTROL, 0x400);
    assertThat(rig.passes(cutInTcp)).isFalse();
    assertThat(rig.passes(cutInIp)).isFalse();
    assertThat(rig.passes(tcp("10.0.0.2", 80))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    // EtherType, PPP protocol, FL_CONTROL bits 5-0, passes, why
    "0x8863, 0000, 0x00, true, PPPOE_DISCOVERY", "0x8863, 0000, 0x20, false, PPPOE_DISCOVERY",
    "0x8864, 0021, 0x00, false, NO_RECORD", "0x8864, 0021, 0x08, true, PPPOE_IPV4",
    "0x8864, 0021, 0x18, false, PPPOE_IPV4", "0x8864, 0057, 0x08, true, RECORD",
    "0x8864, 0057, 0x02, true, PPPOE_IPV6", "0x8864, 0057, 0x06, false, PPPOE_IPV6",
    "0x8864, c021, 0x3E, true, PPPOE_OTHER", "0x8864, c021, 0x01, false, PPPOE_OTHER"
  })
  void pppoe(int type, String protocol, int control, boolean passes, Verdict.Reason reason) {
    rig.writeWord(FL_CONTROL, DROP_UNMATCHED | control);
    record(0, ANY_IPV6, 0);
    byte[] packet =
        protocol.equals("0057")
            ? ipv6("fe80::1", "fe80::2", UDP, ports(1, 2, 0))
            : ipv4("10.0.0.1", "10.0.0.2", UDP, ports(1, 2, 0));
    Verdict verdict = rig.start().receive(ethernet(type, join("11000001002a" + protocol, packet)));
    assertThat(verdict.passed()).isEqualTo(passes);
    assertThat(verdict.reason()).isEqualTo(reason);
  }

  private void record(int id, int filtering1, int filtering2) {
    rig.writeTable(filtering1, (id << 12) | 0x0A01);
    rig.writeTable(filtering2, (id << 12) | 0x0B01);
  }

  private static byte[] udp4(String source, String destination, int from, int to) {
    return ethernet(0x0800, ipv4(source, destination, UDP, ports(from, to, 0)));
  }
}
