package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.lan.LanDriver.DLCR1;
import static org.frsim.devices.lan.LanDriver.FL_CONTROL;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The example of manual 3.4.6.3, with its register values as printed. */
class FilterExampleTest {
  private final LanDriver rig = new LanDriver();

  @BeforeEach
  void programTheExample() {
    rig.writeWord(FL_CONTROL, 0x0000_0080);

    rig.writeTable(0xC0A8_0102, 0x0401);
    rig.writeTable(15 << 16, 0x0801);
    rig.writeTable(0x0011_FF17, 0x0A01);
    rig.writeTable(0, 0x0B01);

    rig.writeTable(0xC0A8_0101, 0x1401);
    rig.writeTable(11 << 16, 0x1801);
    rig.writeTable(14 << 16, 0x1901);
    rig.writeTable(0x0019_FF17, 0x1A01);
    rig.writeTable(0, 0x1B01);

    rig.writeTable(0xC0A8_0101, 0x2401);
    rig.writeTable(16 << 16, 0x2801);
    rig.writeTable(20 << 16, 0x2901);
    rig.writeTable(0x0019_FF17, 0x2A01);
    rig.writeTable(0, 0x2B01);

    rig.writeTable(12 << 16, 0x3801);
    rig.writeTable(0x0019_FF37, 0x3A01);
    rig.writeTable(0, 0x3B01);

    for (int id = 4; id < 16; id++) {
      rig.writeTable(0, (id << 12) | 0x0A01);
    }
    rig.start();
  }

  @Test
  void passesJustWhatTheExampleSays() {
    for (int host = 1; host <= 3; host++) {
      for (int port = 9; port <= 22; port++) {
        boolean wanted =
            port == 12 || (port == 15 ? host == 2 : host == 1 && port >= 11 && port <= 20);
        rig.writeByte(DLCR1, 0xFF);
        assertThat(rig.passes(Frames.tcp("192.168.1." + host, port)))
            .as("host %d, port %d", host, port)
            .isEqualTo(wanted);
        assertThat(rig.readByte(DLCR1)).isEqualTo(wanted ? 0x80 : 0x20);
      }
    }
    assertThat(rig.brokenRules()).isEmpty();
  }

  @Test
  void passesTheRestOfAConnectionButNoUdp() {
    byte[] ports = Frames.ports(40000, 12, Frames.ACK);
    for (int protocol : new int[] {Frames.TCP, Frames.UDP}) {
      byte[] packet = Frames.ipv4("10.0.0.1", "10.0.0.2", protocol, ports);
      assertThat(rig.passes(Frames.ethernet(0x0800, packet))).isEqualTo(protocol == Frames.TCP);
    }
  }

  @Test
  void theVerdictNamesTheRecordAndWhy() {
    Verdict verdict = rig.receive(Frames.tcp("192.168.1.1", 12));
    assertThat(verdict.record()).isEqualTo(1);
    assertThat(verdict.frame()).isEqualTo(Frames.tcp("192.168.1.1", 12));
    assertThat(verdict)
        .hasToString(
            "pass TCP 192.168.1.9:40000 > 192.168.1.1:12 (60 bytes): record 1 matches on"
                + " IP version, protocol, destination address, destination port;"
                + " record 0 differs in destination address, destination port");
    assertThat(rig.receive(Frames.tcp("192.168.1.1", 15)).explanation())
        .startsWith("no record matches (FL_CONTROL.L3L4_TABLE); record 0 differs in destination a");
  }
}
