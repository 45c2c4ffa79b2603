package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.lan.LanDriver.BMPR10;
import static org.frsim.devices.lan.LanDriver.DLCR0;
import static org.frsim.devices.lan.LanDriver.DLCR1;
import static org.frsim.devices.lan.LanDriver.DLCR2;
import static org.frsim.devices.lan.LanDriver.DLCR4;
import static org.frsim.devices.lan.LanDriver.MILLISECOND;
import static org.frsim.devices.lan.LanDriver.SMI_STATUS;

import org.frsim.devices.lan.Verdict.Reason;
import org.junit.jupiter.api.Test;

/** CSMA/CD as in IEEE 802.3 clause 4, at 100 Mbit/s: a byte is 80 ns. */
class HalfDuplexTest {
  private static final int AUTO = 0b111;

  private final LanDriver rig = new LanDriver().start();

  @Test
  void defersToAFrameOnTheWire() {
    long start = linkTo(LinkMode.negotiating(LinkMode.HALF_100));
    rig.offer(Frames.ofLength(1000));
    rig.pass(10_000);
    rig.send(Frames.ofLength(60));
    rig.pass(MILLISECOND);
    assertThat(rig.sentNanos).containsExactly(start + (1012 + 12 + 72) * 80);
    assertThat(rig.readByte(DLCR0)).isEqualTo(0x80);
  }

  @Test
  void framesThatCollideAreBothRetried() {
    linkTo(LinkMode.negotiating(LinkMode.HALF_100));
    rig.writeByte(DLCR2, 0x04);
    rig.offer(Frames.ofLength(100));
    rig.send(Frames.ofLength(200));
    assertThat(rig.interrupts()).isTrue();
    assertThat(rig.readByte(DLCR4)).isEqualTo(0x12);
    rig.pass(10 * MILLISECOND);
    assertThat(rig.sent).containsExactly(Frames.ofLength(200));
    assertThat(rig.readPacket()).isEqualTo(Frames.ofLength(100));
    long apart = rig.sentNanos.get(0) - rig.verdictNanos.get(0);
    assertThat(apart >= (12 + 212) * 80 || -apart >= (12 + 112) * 80).as("no overlap").isTrue();
    assertThat(rig.readByte(DLCR0)).isEqualTo(0x84);
    assertThat(rig.readByte(DLCR1)).isEqualTo(0x80);
    assertThat(rig.readByte(DLCR4)).isEqualTo(0x02);
  }

  @Test
  void aPartnerForcedToFullDuplexCausesLateCollisions() {
    linkTo(LinkMode.FULL_100.fixed());
    assertThat(rig.readWord(SMI_STATUS) & 0xF).as("up, 100, half").isEqualTo(0b1101);
    rig.send(Frames.ofLength(1000));
    rig.pass((8 + 64) * 80);
    assertThat(rig.receive(Frames.ofLength(60)).reason()).isEqualTo(Reason.COLLISION);
    assertThat(rig.readByte(DLCR0)).isEqualTo(0x8C);
    assertThat(rig.sent).isEmpty();
  }

  @Test
  void aCollisionWithinTheSlotTimeIsNotLate() {
    linkTo(LinkMode.FULL_100.fixed());
    rig.send(Frames.ofLength(1000));
    rig.pass((8 + 63) * 80);
    rig.receive(Frames.ofLength(60));
    assertThat(rig.readByte(DLCR0)).isEqualTo(0x84);
    assertThat(rig.sent).hasSize(1);
  }

  @Test
  void givesUpAfterSixteenCollisions() {
    linkTo(LinkMode.FULL_100.fixed());
    rig.offer(Frames.ofLength(1514));
    rig.send(Frames.ofLength(60));
    for (int step = 0; step < 2000 && rig.readByte(BMPR10) != 0; step++) {
      while (rig.port(Lan.RECEIVE_PORT).isReady()) {
        rig.offer(Frames.ofLength(1514));
      }
      rig.pass(100_000);
    }
    rig.pass(10 * MILLISECOND);
    assertThat(rig.readByte(DLCR0)).isEqualTo(0x86);
    assertThat(rig.sent).isEmpty();
    assertThat(rig.verdicts).filteredOn(v -> v.reason() == Reason.COLLISION).hasSize(16);
  }

  @Test
  void withoutPollingTheMacStaysInFullDuplexAndTramplesFrames() {
    rig.port(Lan.PARTNER_PORT).deliver(LinkMode.negotiating(LinkMode.HALF_100));
    rig.pass(5 * MILLISECOND);
    rig.offer(Frames.ofLength(1000));
    rig.pass(20_000);
    rig.send(Frames.ofLength(60));
    rig.pass(MILLISECOND);
    assertThat(rig.readByte(DLCR0)).isEqualTo(0x80);
    assertThat(rig.readByte(DLCR1)).as("CRC ERR").isEqualTo(0x02);
    assertThat(rig.sent).isEmpty();
  }

  private long linkTo(byte[] partner) {
    rig.port(Lan.PARTNER_PORT).deliver(partner);
    return rig.poll(AUTO).nanos();
  }
}
