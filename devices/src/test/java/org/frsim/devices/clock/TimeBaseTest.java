package org.frsim.devices.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.frsim.core.Stop;
import org.frsim.core.bus.Access;
import org.frsim.core.device.Reset;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeBaseTest {
  private static final int RSRR = 0x480;
  private static final int TBCR = 0x482;
  private static final int CTBR = 0x483;
  private static final int WPR = 0x485;
  private static final long BASE_CYCLE = 1680;

  private final ChipRig test = ChipRig.atReset().program("");

  private void passTo(long baseCycles) {
    test.machine.scheduler().advanceTo(baseCycles * BASE_CYCLE);
  }

  private boolean isRequesting() {
    return test.backplane.interrupt(47).isHigh();
  }

  private long nextEventCycle() {
    return test.machine.scheduler().nextEventTime() / BASE_CYCLE;
  }

  @ParameterizedTest
  @CsvSource({"0,11", "1,12", "2,13", "3,22", "4,23", "5,24", "6,25", "7,26"})
  void interruptsAtEachInterval(int code, int bits) {
    test.write8(TBCR, code << 3, 0x40 | code << 3);
    for (long turn = 1; turn <= 2; turn++) {
      passTo((turn << bits) - 1);
      assertThat(isRequesting()).isFalse();
      passTo(turn << bits);
      assertThat(isRequesting()).isTrue();
      test.write8(TBCR, 0x40 | code << 3);
    }
  }

  @Test
  void theFlagSetsWithoutItsInterruptAndOnlyZeroClearsIt() {
    assertThat(test.bus.read(TBCR, 1, Access.MODIFY)).isEqualTo(0x80);
    assertThat(test.read8(TBCR)).isZero();
    passTo(2048);
    test.write8(TBCR, 0x80);
    assertThat(test.read8(TBCR)).isEqualTo(0x80);
    assertThat(isRequesting()).isFalse();
    test.write8(TBCR, 0);
    assertThat(test.read8(TBCR)).isZero();
  }

  @Test
  void onlyTheWholeKeySequenceClearsTheCounter() {
    test.write8(TBCR, 0x40);
    passTo(1000);
    test.write8(CTBR, 0x5A, 0xA5, 0x00, 0x5A);
    assertThat(nextEventCycle()).isEqualTo(2048);
    test.write8(CTBR, 0xA5, 0x5A);
    assertThat(nextEventCycle()).isEqualTo(3048);
  }

  @ParameterizedTest
  @CsvSource({"0,17", "1,19", "2,21", "3,23"})
  void theWatchdogResetsAtItsSecondEdge(int code, int bits) {
    test.read8(RSRR);
    test.write8(RSRR, code, 3 - code);
    test.write8(0x486, 0x07);
    test.passTicks((BASE_CYCLE << bits) - 4 * BASE_CYCLE);
    assertThat(test.bus.peek(RSRR, 1)).isEqualTo(code);
    test.passTicks(8 * BASE_CYCLE);
    assertThat(test.read8(RSRR)).isEqualTo(0x20);
    assertThat(test.read8(0x486)).isEqualTo(0x03);
    assertThat(test.finish().reason()).as("the reset stops it").isEqualTo(Stop.Reason.STUCK);
  }

  @Test
  void theKeysTheCounterClearAndDmaEachDeferTheWatchdog() {
    test.write8(RSRR, 0);
    passTo(0x10001);
    test.write8(WPR, 0xA5, 0x5A);
    assertThat(nextEventCycle()).isEqualTo(0x30000);
    passTo(0x20001);
    test.backplane.cpuHeld().pulse();
    assertThat(nextEventCycle()).isEqualTo(0x40000);
    test.write8(CTBR, 0xA5, 0x5A);
    assertThat(nextEventCycle()).isEqualTo(0x40001);
  }

  /** Core manual 4.10.10.1.1. */
  @ParameterizedTest
  @CsvSource({"0x00,0x20000", "0x81,0x30000"})
  void anAccessToTheCacheDefersTheWatchdogInRamMode(int cacheControl, long expiry) {
    test.write8(0x3E7, cacheControl);
    test.write8(RSRR, 0);
    passTo(0x10001);
    test.read8(0x18000);
    assertThat(nextEventCycle()).isEqualTo(expiry);
  }

  @Test
  void theWatchdogsFlagIsClearAfterAnInteHandlerReturns() {
    test.program("inte; idle: nop; bra idle; handler: reti").setVector(9, test.address("handler"));
    test.write8(RSRR, 0);
    test.step(1);
    passTo(0x10001);
    test.step(1);
    assertThat(nextEventCycle()).isEqualTo(0x30000);
  }

  @Test
  void theWatchdogWaitsInsideAnInteHandler() {
    test.program("inte; handler: nop; bra handler").setVector(9, test.address("handler"));
    test.write8(RSRR, 0);
    test.passTicks(BASE_CYCLE << 18);
    assertThat(test.read8(RSRR)).isEqualTo(0x80);
  }

  @Test
  void causesAddUpUntilTheyAreRead() {
    test.write8(ChipRig.STCR, 0x23);
    test.step(1);
    assertThat(test.read8(RSRR)).isEqualTo(0x88);
    assertThat(test.read8(RSRR)).isZero();
  }

  /** STCR, TBCR, CSER, ASR1's low byte and TCR, each set beforehand to what no reset gives. */
  @ParameterizedTest
  @CsvSource({"OPERATION,0x16,0x2B,0x55,0x03", "SETTINGS,0x37,0x28,0,0", "PIN,0x33,0,0,0"})
  void eachResetLeavesItsOwnPartAlone(Reset level, int standby, int timeBase, int area, int pins) {
    test.write8(ChipRig.STCR, 0x16);
    test.write8(TBCR, 0x6B);
    test.configure(1, 0x55, 0, 8);
    test.write8(ChipRig.CSER, 3);
    test.write8(0x683, 0xD3);
    test.bus.write(ChipRig.DRAM, 4, 77);
    test.machine.reset(level);
    assertThat(List.of(ChipRig.STCR, TBCR, ChipRig.CSER, 0x645, 0x683, ChipRig.DRAM + 3))
        .map(test::read8)
        .containsExactly(standby, timeBase, 1, area, pins, 77);
  }
}
