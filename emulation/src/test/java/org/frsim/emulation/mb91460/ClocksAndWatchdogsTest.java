package org.frsim.emulation.mb91460;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.isa.Assembler;
import org.frsim.emulation.board.TestBoard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClocksAndWatchdogsTest {
  private static final int CLKR = 0x484;
  private static final int PLLCTRL = 0x490;
  private static final int HWWD = 0x4C7;

  private final TestBoard rig = TestBoard.blank("extends: mb91f467d");

  @ParameterizedTest
  @CsvSource({"0x010F, 0x03, 64, 16", "0x0118, 0x04, 100, 20", "0x0117, 0x13, 48, 24"})
  void pllMultipliesTheCrystal(int pll, int dividers, int cpu, int peripheral) {
    rig.writeHalf(0x48C, pll);
    rig.write8(0x486, dividers);
    rig.write8(CLKR, 0x04, 0x06);
    assertThat(rig.machine.cpuClock().hertz()).isEqualTo(cpu * 1e6);
    assertThat(rig.board.backplane().peripheralClock().hertz()).isEqualTo(peripheral * 1e6);
  }

  @Test
  void gearingFlagsTheEndOfEachRamp() {
    rig.start("nop");
    rig.writeHalf(0x48C, 0x010F);
    rig.write8(0x48E, 0x0F);
    rig.write8(PLLCTRL, 0x03);
    rig.write8(CLKR, 0x04, 0x06);
    assertThat(rig.read8(PLLCTRL)).as("writing 1 sets no flag").isEqualTo(0x02);
    rig.runMicros(200);
    assertThat(rig.read8(PLLCTRL)).isEqualTo(0x03);
    assertThat(rig.requests(141)).isTrue();

    rig.write8(PLLCTRL, 0x00);
    rig.write8(CLKR, 0x04);
    rig.runMicros(200);
    assertThat(rig.read8(PLLCTRL)).isEqualTo(0x04);
    assertThat(rig.requests(141)).isFalse();
    assertThat(rig.machine.cpuClock().hertz()).isEqualTo(2e6);
  }

  @ParameterizedTest
  @CsvSource({"0, 0x00, 655360", "2, 0x00, 2621440", "0, 0x20, 32768"})
  void hardwareWatchdogResetsTheChipAfterItsPeriod(int extension, int clockSelection, int micros) {
    rig.start("nop");
    rig.write8(0x4C6, extension);
    rig.write8(0x4AE, clockSelection);
    rig.runMicros(micros / 2);
    rig.write8(HWWD, 0x10);
    rig.runMicros(micros / 2);
    rig.write8(HWWD, 0x18);
    rig.runMicros(micros / 2 - 10);
    assertThat(rig.read8(HWWD) & 1).isZero();
    rig.runMicros(20);
    assertThat(rig.read8(HWWD) & 1).as("CPUF").isOne();
    assertThat(rig.machine.cpu().pc).isBetween(0xB000, 0xBFFF);
  }

  /** The JIT skips such loops. The time of the last feed decides when the chip is reset. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "wait: bandl 0x7,@r1; btstl 0x4,@r2; beq wait",
        "ldi:20 50000,r3; wait: stb r0,@r1; add2 -1,r3; bne wait",
        "ldi:20 50003,r3; wait: stb r3,@r1; add2 -1,r3; bne wait"
      })
  void enginesAgreeOnALoopThatFeedsTheHardwareWatchdog(String loop) {
    for (boolean accurate : List.of(false, true)) {
      TestBoard reference = TestBoard.blank("extends: mb91f465x", EngineKind.INTERPRETER, accurate);
      TestBoard skipping = TestBoard.blank("extends: mb91f465x", EngineKind.JIT, accurate);
      for (TestBoard each : List.of(reference, skipping)) {
        // Only the first start feeds it, as a feed would clear CPUF.
        each.start("cmp 0,r4; beq end; ldi:20 0x4c7,r1; ldi:20 0x1b7,r2; ldi:8 0,r0;" + loop);
        each.writeHalf(0x1B0, 2000);
        each.writeHalf(0x1B6, 0x0803);
      }
      for (int micros : new int[] {50_001, 33_333, 1_000_000}) {
        reference.runMicros(micros);
        skipping.runMicros(micros);
        assertThat(skipping.machine.save().differences(reference.machine.save())).isEmpty();
      }
      assertThat(reference.read8(HWWD) & 1).as("CPUF").isOne();
    }
  }

  @Test
  void hardwareWatchdogWaitsDuringSleep() {
    Assembler.Program program = rig.start(TestBoard.store8(0x481, 0x73) + "nop; nop");
    rig.write8(0x440 + 8, 20);
    rig.writeHalf(0x1B0, 0xFFFF);
    rig.writeHalf(0x1B6, 0x080B); // wakes it after 65,536 x 32 cycles of 2 us
    rig.runMicros(4_500_000);
    assertThat(rig.machine.cpu().pc).isEqualTo(program.address("end"));
    assertThat(rig.read8(HWWD) & 1).isZero();
  }

  @Test
  void softwareWatchdogResetsTheChipAndSaysSo() {
    TestBoard unfed = TestBoard.blank("{extends: mb91f465x, devices: {hwwd: ~}}");
    unfed.start("ldi:8 0x20,r0; and r4,r0; bne end;" + TestBoard.store8(0x480, 0));
    unfed.runMicros(2_000_000);
    assertThat(unfed.machine.cpu().get(4)).isEqualTo(0x20);
    assertThat(unfed.read8(0x480)).isEqualTo(0x20);
  }
}
