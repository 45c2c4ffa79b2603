package org.frsim.devices.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.ChipRig.store8;

import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.device.Reset;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;

class ClockTreeTest {
  private static final int CLKR = 0x484;
  private static final int DIVR0 = 0x486;
  private static final int DIVR1 = 0x487;

  private static List<Double> megahertz(ChipRig test) {
    return List.of(
        test.machine.cpuClock().hertz() / 1e6,
        test.backplane.peripheralClock().hertz() / 1e6,
        test.backplane.busClock().hertz() / 1e6);
  }

  @Test
  void startsAtHalfTheCrystalWithThePeripheralsAtAQuarterOfThat() {
    assertThat(megahertz(ChipRig.atReset())).containsExactly(8.25, 2.0625, 8.25);
  }

  @Test
  void reachesFullSpeedWithoutBreakingARule() {
    ChipRig test = ChipRig.atReset().atFullSpeed();
    assertThat(megahertz(test)).containsExactly(33.0, 16.5, 33.0);
    assertThat(test.broken()).isEmpty();
  }

  /** Core manual 4.10.11.2, whose x4 gives 40 MHz from the slowest crystal. */
  @Test
  void theManualsRampUpAndDown() {
    ChipRig test = ChipRig.atReset(10_000_000, EngineKind.INTERPRETER, false);
    test.run(
        "ldi:20 0x486,r1; ldi:20 0x487,r2; ldi:20 0x484,r3; ldi:8 0xff,r4; ldi:8 0x34,r12; ldi:8 0x36,r13;"
            + "stb r12,@r3; stb r4,@r1; stb r4,@r2; ldi:8 4,r0; wait: add2 -1,r0; bne wait; stb r13,@r3");
    assertThat(megahertz(test)).containsExactly(2.5, 2.5, 2.5);
    test.write8(DIVR0, 0x77, 0x33);
    assertThat(test.broken()).isEmpty();
    test.write8(DIVR0, 0x11, 0x01);
    test.write8(DIVR1, 0x77, 0x33, 0x11, 0x01);
    assertThat(megahertz(test)).containsExactly(40.0, 20.0, 40.0);

    test.write8(DIVR1, 0x1F, 0x3F, 0xFF);
    test.write8(DIVR0, 0x11, 0x33, 0xFF);
    test.write8(CLKR, 0x04, 0x00);
    assertThat(megahertz(test)).containsExactly(0.3125, 0.3125, 0.3125);
    assertThat(test.broken()).containsExactly("clock-limit");
  }

  @Test
  void timeIsExactAcrossAChangeOfClock() {
    ChipRig test = ChipRig.atReset().program(store8(DIVR0, 0x23) + "nop; nop");
    test.step(5);
    // LDI:32, LDI:8 and STB at 1,680 ticks a cycle, then two NOPs at a third of that speed.
    assertThat(test.machine.scheduler().now()).isEqualTo(5 * 1680 + 2 * 3 * 1680);
  }

  /** Core manual 4.10.9.5 and 4.10.9.8 mark them R/W, and 4.10.11.2 writes to those of DIVR1. */
  @Test
  void reservedBitsReadBackAsWritten() {
    ChipRig test = ChipRig.atReset();
    test.write8(CLKR, 0x88);
    test.write8(DIVR1, 0x1F);
    assertThat(test.read8(CLKR)).isEqualTo(0x88);
    assertThat(test.read8(DIVR1)).isEqualTo(0x1F);
    assertThat(test.broken()).isEmpty();
  }

  @Test
  void aPllInUseCannotBeStopped() {
    ChipRig test = ChipRig.atReset().atFullSpeed();
    test.write8(CLKR, 0x12);
    assertThat(test.read8(CLKR)).isEqualTo(0x16);
  }

  @Test
  void aNewRatioOnALivePllStallsForTheSettlingTime() {
    ChipRig test = ChipRig.atReset().atFullSpeed();
    test.write8(ChipRig.STCR, 0x37);
    test.write8(CLKR, 0x26);
    test.passTicks(840L * 2048 - 1);
    assertThat(test.machine.cpu().instructions).isZero();
    test.passTicks(2);
    assertThat(test.machine.cpu().instructions).isOne();
    assertThat(megahertz(test).get(0)).isEqualTo(49.5);
  }

  @Test
  void onlyAnInitResetRestoresTheClocks() {
    ChipRig test = ChipRig.atReset().atFullSpeed();
    test.machine.reset(Reset.OPERATION);
    assertThat(megahertz(test)).containsExactly(33.0, 16.5, 33.0);
    test.machine.reset(Reset.SETTINGS);
    test.step(1);
    assertThat(megahertz(test)).containsExactly(8.25, 2.0625, 8.25);
  }
}
