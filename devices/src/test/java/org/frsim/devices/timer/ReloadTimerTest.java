package org.frsim.devices.timer;

import static org.assertj.core.api.Assertions.assertThat;

import org.frsim.core.time.Clock;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReloadTimerTest {
  private static final int TMRLR = 0x48;
  private static final int TMR = 0x4A;
  private static final int TMCSR = 0x4E;
  private static final int RELD = 0x10;
  private static final int INTE = 0x08;
  private static final int UF = 0x04;
  private static final int CNTE = 0x02;
  private static final int TRG = 0x01;
  private static final int VECTOR = 24;

  private final ChipRig rig = ChipRig.peripherals();

  /** One cycle to load, then reload + 1 counts (core manual 6.6.5). */
  @ParameterizedTest
  @CsvSource({"0, 0, 2", "1, 1, 8", "2, 2, 32"})
  void underflowsEveryReloadPlusOneCounts(int channel, int clock, int divisor) {
    int control = clock << 10 | RELD | INTE | CNTE;
    rig.write16(TMRLR + 8 * channel, 9);
    rig.write16(TMCSR + 8 * channel, control | TRG);
    rig.pass(1);
    for (int round = 0; round < 3; round++) {
      assertThat(rig.read16(TMR + 8 * channel)).isEqualTo(9);
      rig.pass(10L * divisor - 1);
      assertThat(rig.read16(TMR + 8 * channel)).isZero();
      assertThat(rig.requests(VECTOR + channel)).isFalse();
      rig.pass(1);
      assertThat(rig.requests(VECTOR + channel)).isTrue();
      rig.write16(TMCSR + 8 * channel, control);
    }
    assertThat(rig.broken()).isEmpty();
  }

  @Test
  void oneShotStopsAtAllOnesUntilTriggeredAgain() {
    start(4, 0);
    rig.pass(1000);
    assertThat(rig.read16(TMR)).isEqualTo(0xFFFF);
    assertThat(rig.read16(TMCSR)).isEqualTo(UF | CNTE);
    assertThat(rig.requests(VECTOR)).isFalse();

    rig.write16(TMCSR, UF | CNTE | TRG);
    rig.pass(5);
    assertThat(rig.read16(TMR)).isEqualTo(2);
    rig.pass(1000);
    assertThat(rig.read16(TMR)).isEqualTo(0xFFFF);
  }

  @Test
  void holdsItsCountWhileDisabledAndThenWaitsForATrigger() {
    start(100, RELD);
    rig.pass(21);
    rig.write16(TMCSR, RELD | TRG);
    rig.pass(50);
    rig.write16(TMCSR, RELD | CNTE);
    rig.pass(50);

    assertThat(rig.read16(TMR)).isEqualTo(90);
  }

  @Test
  void aNewReloadValueWaitsForTheNextUnderflow() {
    start(9, RELD);
    rig.pass(1 + 20 * 1000 + 4);
    rig.write16(TMRLR, 99);
    assertThat(rig.read16(TMR)).isEqualTo(7);

    rig.pass(16);
    assertThat(rig.read16(TMR)).isEqualTo(99);
  }

  @Test
  void needsNoEventsWhileItsFlagStaysSet() {
    start(0, RELD);
    rig.pass(10);

    assertThat(rig.machine.scheduler().nextEventTime()).isEqualTo(Scheduler.NEVER);
  }

  /** The input pin is taken as low. */
  @ParameterizedTest
  @CsvSource({"0xC80, 100", "0x280, 100", "0x200, 90", "0x080, 90"})
  void eventCountingAndAHighGateNeverCount(int mode, int count) {
    start(100, mode);
    rig.pass(21);

    assertThat(rig.read16(TMR)).isEqualTo(count);
  }

  @Test
  void keepsItsCountAcrossAClockChange() {
    start(100, RELD | INTE);
    rig.pass(101);
    Clock clock = rig.backplane.peripheralClock();
    clock.setPeriod(3 * clock.period());

    rig.pass(101);
    assertThat(rig.requests(VECTOR)).isFalse();
    rig.pass(1);
    assertThat(rig.requests(VECTOR)).isTrue();
  }

  private void start(int reload, int control) {
    rig.write16(TMRLR, reload);
    rig.write16(TMCSR, control | CNTE | TRG);
  }
}
