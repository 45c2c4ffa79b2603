package org.frsim.emulation.mb91460;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.frsim.emulation.board.TestBoard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinUsartTest {
  private static final int SCR = 0x68;
  private static final int SMR = 0x69;
  private static final int SSR = 0x6A;
  private static final int DATA = 0x6B;
  private static final int ESCR = 0x6C;
  private static final int ECCR = 0x6D;
  private static final int FSR = 0x6E;
  private static final int FCR = 0x6F;
  private static final int TDRE = 0x08;
  private static final int RDRF = 0x10;
  private static final int BIT = 139;

  private final TestBoard rig = TestBoard.blank("extends: mb91f467d");
  private final List<Integer> sent = rig.listen("usart5.tx");

  private void setUp(int control, int mode) {
    rig.writeHalf(0x8A, BIT - 1);
    rig.write8(SCR, control);
    rig.write8(SMR, mode);
  }

  @ParameterizedTest
  @CsvSource({
    "0x17, 0x0D, 10", // 8N1
    "0xA7, 0x0D, 11", // 7 bits, parity, two stop bits
    "0x17, 0x4D, 11", // multiprocessor
    "0x17, 0x8F, 8", // synchronous
    "0xA7, 0xCD, 10" // LIN is always 8N1
  })
  void aFrameTakesItsBits(int control, int mode, int bits) {
    setUp(control, mode);
    rig.write8(SSR, 0x01);
    rig.write8(DATA, 'a', 'b');
    assertThat(rig.read8(ECCR) & 1).as("TBI").isZero();
    rig.pass((long) bits * BIT - 1);
    assertThat(sent).containsExactly((int) 'a');
    assertThat(rig.requests(69)).isFalse();
    rig.pass(1);
    assertThat(sent).containsExactly((int) 'a', (int) 'b');
    assertThat(rig.requests(69)).isTrue();
    rig.pass((long) bits * BIT);
    assertThat(rig.read8(ECCR) & 1).isOne();
  }

  @ParameterizedTest
  @CsvSource({"1, false", "2, true"})
  void aFixedRateLineOverrunsASlowDriverAndAMismatchIsReported(int speedFactor, boolean warns) {
    long baud = speedFactor * Math.round(rig.board.backplane().peripheralClock().hertz() / BIT);
    rig.deliver("usart5.line", Long.toString(baud).chars().toArray());
    setUp(0x17, 0x0D);
    rig.deliver("usart5.rx", 'a', 'b', 'c', 'd', 'e', 'f');
    rig.pass(70 * BIT);
    assertThat(rig.read8(SSR) & 0x50).as("ORE and RDRF").isEqualTo(0x50);
    assertThat(rig.broken().contains("line-mismatch")).isEqualTo(warns);
  }

  @Test
  void nothingIsSentWhileTheBaudCounterIsStopped() {
    rig.write8(SCR, 0x17);
    rig.write8(DATA, 'a');
    rig.pass(10_000);
    assertThat(sent).isEmpty();
    rig.writeHalf(0x8A, 4);
    assertThat(sent).containsExactly((int) 'a');
  }

  @Test
  void receivesAndFlagsErrorsUntilCreIsWrittenWithOne() {
    setUp(0x97, 0x0D);
    rig.write8(SSR, 0x02);
    rig.deliver("usart5.rx", 0x41);
    rig.pass(11 * BIT);
    assertThat(rig.read8(SSR)).isEqualTo(RDRF | TDRE | 0x02);
    assertThat(rig.requests(68)).isTrue();

    rig.deliver("usart5.sin", 0, 1, 0, 0, 0, 0, 0, 0, 0, /* parity */ 0, /* stop */ 0);
    rig.pass(11 * BIT);
    rig.read8(DATA);
    rig.write8(SCR, 0x93);
    assertThat(rig.read8(SSR) & 0xF0).isEqualTo(0xE0);
    rig.write8(SCR, 0x97);
    assertThat(rig.read8(SSR) & 0xF0).isZero();
    assertThat(rig.read8(SCR)).isEqualTo(0x93);
    assertThat(rig.requests(68)).isFalse();
  }

  @Test
  void aSynchronousMasterReceivesWhileItSends() {
    setUp(0x13, 0x83);
    rig.write8(SSR, 0x04);
    List<Integer> levels = rig.listen("usart5.sout");
    rig.deliver("usart5.rx", 0x35);
    rig.write8(DATA, 0xC1);
    rig.pass(8 * BIT);
    assertThat(levels).containsExactly(1, 1, 0, 0, 0, 0, 0, 1);
    assertThat(sent).containsExactly(0xC1);
    assertThat(rig.read8(DATA)).isEqualTo(0x35);
  }

  @Test
  void aSynchronousSlaveWaitsForTheMaster() {
    rig.write8(ECCR, 0x20);
    setUp(0x13, 0x81);
    rig.write8(DATA, 0x77);
    rig.pass(10_000);
    assertThat(sent).isEmpty();
    rig.deliver("usart5.rx", 0x35);
    rig.pass(1000);
    assertThat(sent).containsExactly(0x77);
    assertThat(rig.read8(DATA)).isEqualTo(0x35);
  }

  @Test
  void sendsALinBreakBeforeTheSyncByte() {
    setUp(0x17, 0xCD);
    rig.write8(ESCR, 0x10);
    rig.write8(ECCR, 0x40);
    assertThat(rig.read8(SSR) & TDRE).isZero();
    rig.write8(DATA, 0x55);
    rig.pass((14 + 1) * BIT - 1);
    assertThat(sent).containsExactly(0);
    rig.pass(1);
    assertThat(sent).containsExactly(0, 0x55);
  }

  @Test
  void detectsALinBreakTwoBitsAfterTheFramingError() {
    setUp(0x17, 0xCD);
    rig.write8(ESCR, 0x80);
    rig.deliver("usart5.sin", new int[13]);
    rig.pass(10 * BIT);
    assertThat(rig.read8(SSR) & 0x20).isEqualTo(0x20);
    assertThat(rig.requests(68)).isFalse();
    rig.pass(2 * BIT);
    assertThat(rig.requests(68)).isTrue();
    rig.write8(ESCR, 0x80);
    assertThat(rig.requests(68)).isFalse();
  }

  @Test
  void fifosKeepBytesInOrderAcrossASnapshot() {
    setUp(0x17, 0x0D);
    rig.write8(FCR, 0x06);
    rig.write8(DATA, 1, 2, 3, 4);
    rig.deliver("usart5.rx", 5, 6, 7);
    rig.pass(15 * BIT);

    TestBoard copy = TestBoard.blank("extends: mb91f467d");
    List<Integer> rest = copy.listen("usart5.tx");
    copy.machine.restore(rig.machine.save());
    copy.pass(25 * BIT);
    assertThat(rest).containsExactly(3, 4);
    assertThat(copy.read8(FSR)).isEqualTo(3);
    assertThat(List.of(copy.read8(DATA), copy.read8(DATA), copy.read8(DATA)))
        .containsExactly(5, 6, 7);
  }

  @Test
  void aWaitingByteLeavesWhenTheFirmwareExits() {
    setUp(0x17, 0x0D);
    rig.write8(DATA, 1, 2);
    rig.machine.exit(0);
    assertThat(sent).containsExactly(1, 2);
    rig.pass(30 * BIT);
    assertThat(sent).containsExactly(1, 2);
  }
}
