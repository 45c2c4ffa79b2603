package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.lan.LanDriver.BMPR10;
import static org.frsim.devices.lan.LanDriver.BMPR12;
import static org.frsim.devices.lan.LanDriver.BMPR8;
import static org.frsim.devices.lan.LanDriver.DLCR0;
import static org.frsim.devices.lan.LanDriver.DLCR1;
import static org.frsim.devices.lan.LanDriver.DLCR2;
import static org.frsim.devices.lan.LanDriver.DLCR3;
import static org.frsim.devices.lan.LanDriver.DLCR4;
import static org.frsim.devices.lan.LanDriver.DLCR5;
import static org.frsim.devices.lan.LanDriver.DLCR6;
import static org.frsim.devices.lan.LanDriver.DLCR7;
import static org.frsim.devices.lan.LanDriver.MILLISECOND;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Memory;
import org.junit.jupiter.api.Test;

/** The procedures of manual 3.3.1 and 3.3.2, step by step, with the chip's DMA controller. */
class ManualFlowsTest {
  private static final int RAM = 0x0010_0000;
  private static final int LAN = 0x0110_0000;
  private static final int DMACA0 = 0x200;
  private static final int DMACB0 = 0x204;
  private static final int DMACR = 0x240;
  private static final int DMASA0 = 0x1000;
  private static final int DMADA0 = 0x1004;

  private final LanDriver rig = new LanDriver();
  private final Bus bus = rig.machine.bus();
  private final Memory ram = bus.memories().get(0);

  @Test
  void transmissionFlow() {
    byte[] frame = Frames.ofLength(1514);
    // 1. Clear the status.
    rig.writeByte(DLCR0, 0x8A);
    rig.writeByte(DLCR4, 0x02);
    // 2. Build the data in RAM.
    ram.write(0, 4, frame.length);
    ram.writeBytes(4, frame);
    // 3. Bank 2, big-endian.
    rig.writeByte(DLCR7, 0x0D);
    // 4. A two-cycle burst of words, started by software.
    bus.write(DMASA0, 4, RAM);
    bus.write(DMADA0, 4, LAN + BMPR8);
    bus.write(DMACR, 1, 0x80);
    bus.write(DMACB0, 4, 0x1800_0400);
    bus.write(DMACA0, 4, 0x8001_0000 | 380);
    bus.write(DMACA0, 4, bus.read(DMACA0, 4) | 0x2000_0000);
    rig.pass(MILLISECOND);
    // 5 and 6. Enable the interrupts, and start.
    rig.writeByte(DLCR2, 0x8E);
    rig.writeByte(DLCR6, 0);
    rig.writeByte(BMPR10, 1);
    rig.writeByte(BMPR10, rig.readByte(BMPR10) | 0x80);
    assertThat(rig.interrupts()).isFalse();
    // 7. The hardware's part.
    rig.pass(MILLISECOND);
    assertThat(rig.sent).containsExactly(frame);
    assertThat(rig.readByte(BMPR10)).isZero();
    assertThat(rig.readByte(DLCR0)).isEqualTo(0x80);
    assertThat(rig.interrupts()).isTrue();
    // 8. Clear the status.
    rig.writeByte(DLCR0, 0x8A);
    assertThat(rig.interrupts()).isFalse();
    assertThat(rig.brokenRules()).isEmpty();
  }

  @Test
  void receptionFlow() {
    // 1 to 3. Clear the status, enable the interrupts, take all packets, and start.
    rig.writeByte(DLCR1, 0xFF);
    rig.writeByte(DLCR3, 0xCA);
    rig.writeByte(DLCR4, 0x02);
    rig.writeByte(DLCR5, 0x03);
    rig.writeByte(DLCR7, 0x0D);
    rig.writeByte(DLCR6, 0);
    // 4 and 5. The hardware's part. The manual's own example has 0x7F bytes, in 32 words.
    rig.receive(Frames.ofLength(0x7F));
    rig.receive(Frames.ofLength(1514));
    assertThat(rig.interrupts()).isTrue();
    // 6. Disable the interrupts.
    rig.writeByte(DLCR3, 0);
    assertThat(rig.interrupts()).isFalse();
    // 7 to 10. Each packet's length, then its data by fly-by demand DMA.
    List<byte[]> packets = new ArrayList<>();
    while (!rig.isBufferEmpty() && packets.size() < 3) {
      int length = rig.readWord(BMPR8);
      bus.write(DMASA0, 4, LAN + BMPR8);
      bus.write(DMADA0, 4, RAM);
      bus.write(DMACR, 1, 0x80);
      bus.write(DMACB0, 4, 0xA800_0004);
      bus.write(DMACA0, 4, 0x8E01_0000 | ((length + 3) / 4));
      rig.writeByte(BMPR12, 0x02);
      rig.pass(MILLISECOND);
      packets.add(ram.readBytes(0, length));
    }
    assertThat(packets).containsExactly(Frames.ofLength(0x7F), Frames.ofLength(1514));
    // 11 to 13. Disable DMA, clear the status, enable the interrupts.
    rig.writeByte(BMPR12, 0);
    rig.writeByte(DLCR1, 0xFF);
    rig.writeByte(DLCR3, 0xCA);
    assertThat(rig.interrupts()).isFalse();
    assertThat(rig.brokenRules()).isEmpty();
  }
}
