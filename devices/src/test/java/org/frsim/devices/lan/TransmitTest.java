package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.lan.LanDriver.BMPR10;
import static org.frsim.devices.lan.LanDriver.DLCR0;
import static org.frsim.devices.lan.LanDriver.DLCR2;
import static org.frsim.devices.lan.LanDriver.DLCR4;
import static org.frsim.devices.lan.LanDriver.DLCR6;
import static org.frsim.devices.lan.LanDriver.MILLISECOND;

import java.util.Arrays;
import org.frsim.core.device.Reset;
import org.frsim.devices.lan.Verdict.Reason;
import org.junit.jupiter.api.Test;

/** Manual 3.2.1 and 3.3.1. */
class TransmitTest {
  private final LanDriver rig = new LanDriver().start();

  @Test
  void oneStartSendsAChainAndCountsItDown() {
    rig.load(Frames.ofLength(60));
    rig.load(Frames.ofLength(101));
    rig.writeByte(DLCR2, 0x80);
    rig.writeByte(BMPR10, 0x82);
    rig.pass(6000);
    assertThat(rig.readByte(BMPR10)).isEqualTo(1);
    assertThat(rig.interrupts()).isFalse();
    rig.pass(MILLISECOND);
    assertThat(rig.sent).containsExactly(Frames.ofLength(60), Frames.ofLength(101));
    assertThat(rig.sentNanos).containsExactly(72 * 80L, (72 + 12 + 113) * 80L);
    assertThat(rig.readByte(BMPR10)).isZero();
    assertThat(rig.readByte(DLCR0)).isEqualTo(0x80);
    assertThat(rig.interrupts()).isTrue();
  }

  @Test
  void stopModeCutsAFrameOffUntilTheClockIsBack() {
    rig.load(Frames.ofLength(1000));
    rig.writeByte(BMPR10, 0x81);
    rig.pass(6000);
    long period = rig.backplane.busClock().period();
    rig.backplane.busClock().setPeriod(0);
    rig.backplane.stopMode().set(true);
    rig.pass(MILLISECOND);
    rig.backplane.stopMode().set(false);
    rig.pass(MILLISECOND);
    assertThat(rig.sent).isEmpty();
    assertThat(rig.readByte(DLCR0)).isZero();

    rig.backplane.busClock().setPeriod(period);
    rig.pass(MILLISECOND);
    assertThat(rig.sent).containsExactly(Frames.ofLength(1000));
  }

  @Test
  void packetsBeyondTheCountWaitForTheNextStart() {
    rig.load(Frames.ofLength(60));
    rig.send(Frames.ofLength(61));
    rig.pass(MILLISECOND);
    assertThat(rig.sent).containsExactly(Frames.ofLength(60));
    rig.writeByte(BMPR10, 0x81);
    rig.pass(MILLISECOND);
    assertThat(rig.sent).containsExactly(Frames.ofLength(60), Frames.ofLength(61));
  }

  @Test
  void bufferHolds1536BytesWithTheLengths() {
    rig.load(Frames.ofLength(1468));
    rig.load(Frames.ofLength(64));
    rig.writeByte(BMPR10, 0x82);
    rig.pass(MILLISECOND);
    assertThat(rig.sent)
        .containsExactly(Frames.ofLength(1468), Arrays.copyOf(Frames.ofLength(64), 60));
  }

  @Test
  void aStartWaitsForTheMacToRun() {
    rig.writeByte(DLCR6, 0x80);
    rig.send(Frames.ofLength(60));
    rig.pass(MILLISECOND);
    assertThat(rig.sent).isEmpty();
    rig.writeByte(DLCR6, 0);
    rig.pass(MILLISECOND);
    assertThat(rig.sent).hasSize(1);
  }

  @Test
  void aResetAbandonsTheFrame() {
    rig.send(Frames.ofLength(1514));
    rig.pass(1000);
    rig.machine.reset(Reset.OPERATION);
    rig.start().send(Frames.ofLength(60));
    rig.pass(MILLISECOND);
    assertThat(rig.sent).containsExactly(Frames.ofLength(60));
  }

  @Test
  void loopbackReceivesItsOwnFrameAndAlsoSendsIt() {
    rig.writeByte(DLCR4, 0);
    rig.send(Frames.ofLength(64));
    assertThat(rig.receive(Frames.ofLength(99)).reason()).isEqualTo(Reason.LOOPBACK);
    assertThat(rig.sent).containsExactly(Frames.ofLength(64));
    assertThat(rig.verdicts).map(Verdict::cameByCable).containsExactly(false, true);
    assertThat(rig.readPacket()).isEqualTo(Frames.ofLength(64));
    assertThat(rig.isBufferEmpty()).isTrue();
  }

  @Test
  void fullDuplexSendsAndReceivesAtOnce() {
    rig.offer(Frames.ofLength(60));
    rig.send(Frames.ofLength(60));
    rig.pass(MILLISECOND);
    assertThat(rig.sentNanos).isEqualTo(rig.verdictNanos).hasSize(1);
    assertThat(rig.readByte(DLCR0)).isEqualTo(0x80);
  }
}
