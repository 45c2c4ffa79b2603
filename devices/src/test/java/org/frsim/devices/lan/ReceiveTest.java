package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.lan.LanDriver.BANKED;
import static org.frsim.devices.lan.LanDriver.BMPR12;
import static org.frsim.devices.lan.LanDriver.BMPR14;
import static org.frsim.devices.lan.LanDriver.BMPR8;
import static org.frsim.devices.lan.LanDriver.DLCR0;
import static org.frsim.devices.lan.LanDriver.DLCR1;
import static org.frsim.devices.lan.LanDriver.DLCR3;
import static org.frsim.devices.lan.LanDriver.DLCR5;
import static org.frsim.devices.lan.LanDriver.DLCR6;
import static org.frsim.devices.lan.LanDriver.DLCR7;
import static org.frsim.devices.lan.LanDriver.MILLISECOND;

import org.frsim.core.device.Signal;
import org.frsim.devices.lan.Verdict.Reason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Manual 3.2.1 and 3.3.2. */
class ReceiveTest {
  private final LanDriver rig = new LanDriver().start();

  @ParameterizedTest
  @CsvSource({
    "0, 02:00:00:91:40:03, false", "0, ff:ff:ff:ff:ff:ff, false",
    "1, 02:00:00:91:40:03, true", "1, ff:ff:ff:ff:ff:ff, true",
    "1, 02:00:00:91:40:04, false", "1, 01:00:5e:00:00:01, false",
    "2, 02:00:00:91:40:03, true", "2, ff:ff:ff:ff:ff:ff, true",
    "2, 02:00:00:91:40:04, false", "2, 01:00:5e:00:00:01, true",
    "3, 02:00:00:91:40:04, true", "3, 01:00:5e:00:00:01, true"
  })
  void addressModes(int mode, String destination, boolean taken) {
    selectGroups(-1);
    rig.writeByte(DLCR5, mode);
    assertThat(rig.passes(Frames.to(destination, 60))).isEqualTo(taken);
    assertThat(rig.readByte(DLCR1)).isEqualTo(taken ? 0x80 : 0);
  }

  /** The groups are those that drivers for Fujitsu's related controllers compute. */
  @ParameterizedTest
  @CsvSource({"01:00:5e:00:00:01, 54", "33:33:00:00:00:01, 23"})
  void multicastHashSelectsOneGroup(String destination, int group) {
    rig.writeByte(DLCR5, 2);
    selectGroups(1L << group);
    assertThat(rig.passes(Frames.to(destination, 60))).isTrue();
    selectGroups(~(1L << group));
    assertThat(rig.passes(Frames.to(destination, 60))).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "0x01, 0, 0x08",
    "0x01, 59, 0x08",
    "0x01, 60, 0x80",
    "0x01, 1514, 0x80",
    "0x01, 1515, 0x10",
    "0x09, 15, 0x08",
    "0x09, 16, 0x80",
    "0x09, 100000, 0x10"
  })
  void lengthLimits(int mode, int length, int status) {
    rig.writeByte(DLCR5, mode);
    assertThat(rig.passes(Frames.ofLength(length))).isEqualTo(status == 0x80);
    assertThat(rig.readByte(DLCR1)).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({"CRC, 60, 0x02", "ALIGNMENT, 60, 0x06", "SYMBOL, 60, 0x40", "CRC, 59, 0x08"})
  void damagedFramesSetTheirBitAndAreErased(Damage damage, int length, int status) {
    rig.writeByte(DLCR3, status);
    rig.port(Lan.DAMAGED_PORT).deliver(damage.message(Frames.ofLength(length)));
    rig.pass(MILLISECOND);
    assertThat(rig.readByte(DLCR1)).isEqualTo(status);
    assertThat(rig.isBufferEmpty()).isTrue();
    assertThat(rig.interrupts()).isTrue();
    rig.writeByte(DLCR1, status);
    assertThat(rig.interrupts()).isFalse();
  }

  @Test
  void bufferHolds3072BytesAndTakesASmallFrameAfterAnOverflow() {
    rig.receive(Frames.ofLength(1514));
    rig.receive(Frames.ofLength(1484));
    assertThat(rig.receive(Frames.ofLength(61)).reason()).isEqualTo(Reason.OVERFLOW);
    assertThat(rig.readByte(DLCR1)).isEqualTo(0x81);
    assertThat(rig.receive(Frames.ofLength(60)).passed()).isTrue();
    for (int length : new int[] {1514, 1484, 60}) {
      assertThat(rig.readPacket()).isEqualTo(Frames.ofLength(length));
    }
    assertThat(rig.isBufferEmpty()).isTrue();
  }

  @Test
  void packetsSurviveTheRingWrapping() {
    rig.receive(Frames.ofLength(1000));
    for (int length = 1001; length < 1030; length++) {
      rig.receive(Frames.ofLength(length));
      assertThat(rig.readPacket()).isEqualTo(Frames.ofLength(length - 1));
    }
  }

  @Test
  void packetReadyStaysWhilePacketsRemain() {
    rig.receive(Frames.ofLength(60));
    rig.receive(Frames.ofLength(60));
    rig.readPacket();
    rig.writeByte(DLCR1, 0xFF);
    assertThat(rig.readByte(DLCR1)).isEqualTo(0x80);
    rig.readPacket();
    rig.writeByte(DLCR1, 0xFF);
    assertThat(rig.readByte(DLCR1)).isZero();
  }

  @Test
  void skipGoesToTheNextPacket() {
    for (int length = 61; length <= 64; length++) {
      rig.receive(Frames.ofLength(length));
    }
    rig.readWord(BMPR8);
    rig.readWord(BMPR8);
    rig.writeByte(BMPR14, 0x04);
    rig.writeByte(BMPR14, 0x04);
    assertThat(rig.readByte(BMPR14)).isZero();
    assertThat(rig.readPacket()).isEqualTo(Frames.ofLength(63));
    rig.writeByte(BMPR14, 0x04);
    assertThat(rig.isBufferEmpty()).isTrue();
  }

  @Test
  void dmaIsRequestedWhileEnabledAndDataRemains() {
    Signal request = rig.backplane.dmaRequest(0);
    rig.receive(Frames.ofLength(60));
    assertThat(request.isHigh()).isFalse();
    rig.writeByte(BMPR12, 0x02);
    int words = 0;
    for (; request.isHigh(); words++) {
      rig.backplane.flyByPort(0).take(4);
    }
    assertThat(words).isEqualTo(16);
  }

  /** A full frame is 8 + 1514 + 4 bytes on the wire, and the gap is 12 more. */
  @ParameterizedTest
  @CsvSource({"6, 122080, 123040", "2, 1220800, 1230400"})
  void framesTakeTheirWireTime(int control, long first, long period) {
    long start = rig.poll(control).nanos();
    rig.offer(Frames.ofLength(1514));
    rig.offer(Frames.ofLength(1514));
    assertThat(rig.readByte(DLCR0)).as("NET BSY").isEqualTo(0x40);
    rig.pass(3 * MILLISECOND);
    assertThat(rig.verdictNanos).containsExactly(start + first, start + first + period);
    assertThat(rig.readByte(DLCR0)).isZero();
  }

  @Test
  void aFullWirePushesBack() {
    for (int i = 0; i < LinkPartner.QUEUE_FRAMES; i++) {
      assertThat(rig.port(Lan.RECEIVE_PORT).isReady()).isTrue();
      rig.offer(Frames.ofLength(60));
    }
    assertThat(rig.port(Lan.RECEIVE_PORT).isReady()).isFalse();
    rig.offer(Frames.ofLength(60));
    assertThat(rig.verdicts).extracting(Verdict::reason).containsExactly(Reason.WIRE_FULL);
    rig.pass(6000);
    assertThat(rig.port(Lan.RECEIVE_PORT).isReady()).isTrue();
  }

  @Test
  void aStoppedMacEmptiesItsBufferAndTakesNothing() {
    rig.receive(Frames.ofLength(60));
    rig.writeByte(DLCR6, 0x80);
    assertThat(rig.receive(Frames.ofLength(60)).reason()).isEqualTo(Reason.MAC_STOPPED);
    assertThat(rig.isBufferEmpty()).isTrue();
  }

  private void selectGroups(long groups) {
    rig.writeByte(DLCR6, 0x80);
    rig.writeByte(DLCR7, 0x04);
    for (int i = 0; i < 8; i++) {
      rig.writeByte(BANKED + i, (int) (groups >>> (8 * i)));
    }
    rig.start();
  }
}
