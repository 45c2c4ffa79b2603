package org.frsim.devices.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.ChipRig.standby;
import static org.frsim.devices.ChipRig.store8;

import org.frsim.core.Stop;
import org.frsim.core.isa.Reg;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StandbyTest {
  private static final long BASE_CYCLE = 1680;
  private static final String HANDLER = "; bra end; handler: ldi:8 1,r5";

  private final ChipRig test = ChipRig.setUp();

  /** Core manual 4.10.9.2. */
  @Test
  void sleepsAtTheFirstReadUntilAnInterrupt() {
    test.program(store8(0x45F, 20) + store8(0x482, 0x41) + standby(0x53) + HANDLER);
    test.setVector(47, test.address("handler"));
    test.passTicks(2000 * BASE_CYCLE);
    assertThat(test.machine.isAsleep()).isTrue();
    assertThat(test.register(0)).as("the first read ran").isEqualTo(0x53);
    assertThat(test.machine.cpu().cycles).isLessThan(30);
    test.passTicks(100 * BASE_CYCLE);
    assertThat(test.register(5)).isOne();
    assertThat(test.read8(ChipRig.STCR)).isEqualTo(0x13);
    assertThat(test.broken()).isEmpty();
  }

  @Test
  void aRequestAlreadyThereCallsTheSleepOff() {
    test.write8(0x45F, 20);
    test.write8(0x482, 0x41);
    test.passTicks(2100 * BASE_CYCLE);
    test.write8(ChipRig.STCR, 0x53);
    assertThat(test.read8(ChipRig.STCR)).isEqualTo(0x13);
    assertThat(test.machine.isAsleep()).isFalse();
  }

  @Test
  void aMaskedLevelWakesTheCpuButRunsNoHandler() {
    String sleep = standby(0x53).replace("stilm 31", "stilm 18");
    test.run(store8(0x45F, 20) + store8(0x482, 0x41) + sleep + HANDLER);
    assertThat(test.register(Reg.PC)).isEqualTo(test.address("end"));
    assertThat(test.register(5)).isZero();
    assertThat(test.broken()).containsExactly("standby-sequence");
  }

  @Test
  void theWatchdogDoesNotEndASleep() {
    test.program(store8(0x480, 0) + store8(0x482, 1) + standby(0x53));
    assertThat(test.finish().reason()).isEqualTo(Stop.Reason.STUCK);
    assertThat(test.machine.isAsleep()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4, 5})
  void anOnChipBlockDoesNotEndStopMode(int input) {
    test.bus.write(0x42, 2, 1 << (2 * input));
    test.write8(0x40, 0);
    test.write8(0x41, 1 << input);
    test.write8(0x440 + input, 20);
    test.program(store8(0x482, 1) + standby(0x97) + HANDLER);
    test.passTicks(1000 * BASE_CYCLE);
    test.backplane.externalInterrupt(input).set(true);
    test.passTicks(100_000 * BASE_CYCLE);
    assertThat(test.backplane.stopMode().isHigh()).isTrue();
  }

  @Test
  void stopHaltsEveryClockUntilAPinAndTheSettlingTime() {
    // INT6 is level-sensed, high. OS = 01 waits 2^11 cycles of the crystal.
    String interrupt =
        store8(0x42, 0x10) + store8(0x40, 0) + store8(0x41, 0x40) + store8(0x446, 20);
    test.program(interrupt + store8(0x482, 1) + standby(0x97) + HANDLER);
    test.setVector(22, test.address("handler"));
    test.passTicks(1000 * BASE_CYCLE);
    assertThat(test.backplane.peripheralClock().period()).isZero();
    assertThat(test.backplane.busClock().period()).isZero();

    test.backplane.externalInterrupt(6).set(true);
    test.passTicks(840L * 2048 - 1);
    assertThat(test.machine.cpuClock().period()).isZero();
    test.passTicks(20 * BASE_CYCLE);
    assertThat(test.register(5)).isOne();
    assertThat(test.broken()).isEmpty();
  }
}
