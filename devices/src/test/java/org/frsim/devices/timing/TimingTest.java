package org.frsim.devices.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.frsim.core.state.State;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimingTest {
  private static final int IRAM = 0x18000;
  private static final int ROM = ChipRig.ROM;

  private final ChipRig test =
      ChipRig.atReset(EngineKind.INTERPRETER, true)
          .withFlash()
          .withSdram(8 << 20, 2)
          .withExampleAreas();

  /** With R1 holding the pointer. Code in instruction RAM is fetched with no wait. */
  private long cycles(int at, int pointer, String source) {
    test.load(at, source + "; nop");
    Cpu cpu = test.machine.cpu();
    cpu.set(Reg.PC, at);
    cpu.set(1, pointer);
    cpu.set(Reg.SP, ChipRig.DRAM + 0x100);
    return test.step(source.split(";", -1).length);
  }

  /** MB91403 manual Appendix E, cycle types b, c and d. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ld @r1,r2; add r2,r3 | 3",
        "ld @r1,r2; add r3,r2 | 3",
        "ld @r1,r2; mov r3,r2 | 2",
        "ld @r1,r2; nop; add r2,r3 | 3",
        "ldub @r1,r2; st r2,@r1 | 3",
        "ld @r15+,rp; mov rp,r2 | 3",
        "mov r0,ps; add r2,r3 | 3",
        "mov r0,ps; addsp 4 | 3",
        "mov r0,ps; add 1,r3 | 2",
        "div1 r1; mov mdl,r2 | 3",
        "div1 r1; st rp,@-r15 | 3",
        "div1 r1; div1 r1; div2 r1 | 3",
        "bra next; next: nop | 3",
        "bno next; next: nop | 2",
        "bra:d next; nop; next: nop | 3"
      })
  void interlocksAndBranches(String source, int expected) {
    assertThat(cycles(IRAM, ChipRig.DRAM, source)).isEqualTo(expected);
  }

  /** Core manual 5.7.1: an access is two bus cycles and its waits. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0x0820 | 0x0008 | ld @r1,r2 | 2",
        "0x0820 | 0x2008 | ld @r1,r2 | 4",
        "0x0420 | 0x2008 | ld @r1,r2 | 8",
        "0x0020 | 0x2008 | ld @r1,r2 | 16",
        "0x0020 | 0x2008 | lduh @r1,r2 | 8",
        "0x0220 | 0x1108 | ld @r1,r2 | 9",
        "0x0820 | 0x0028 | st r2,@r1 | 4",
        "0x0820 | 0x00C8 | ld @r1,r2; ld @r1,r3 | 4",
        "0x0820 | 0x00C8 | ld @r1,r2; st r3,@r1 | 7",
        "0x0820 | 0x000B | ld @r1,r2; ld @r1,r3 | 6",
        "0x0820 | 0x000D | ld @r1,r2; ld @r1,r3 | 8",
        "0x0800 | 0x2008 | st r2,@r1 | 1"
      })
  void busCycles(int configuration, int waits, String source, int expected) {
    test.enable(1, 0x0010, configuration, waits);
    assertThat(cycles(IRAM, ChipRig.RAM, source)).isEqualTo(expected);
  }

  @Test
  void aSlowerBusClockAndRdwScaleTheWaits() {
    test.enable(1, 0x0010, 0x0820, 0x8008);
    test.write8(0x487, 0x20);
    test.write8(0x683, 1);
    assertThat(cycles(IRAM, ChipRig.RAM, "ld @r1,r2")).isEqualTo(3 * (2 + 4));
  }

  @Test
  void aWordOfUncachedCodeIsOneBusAccess() {
    test.bus.write(0x642, 2, 0x2800);
    test.bus.write(0x660, 2, 0x3008);
    assertThat(cycles(ROM, 0, "nop; nop; nop; nop")).isEqualTo(2 * (5 + 1));
  }

  @Test
  void prefetchKeepsUpWithStraightCodeFromTheRom() {
    test.bus.write(0x642, 2, 0x2840);
    cycles(ROM, 0, "nop;".repeat(63) + "nop");
    assertThat(cycles(ROM, 0, "nop;".repeat(63) + "nop"))
        .as("only the jump waits")
        .isBetween(65L, 68L);
  }

  @Test
  void prefetchFillsSixteenBytesWhileTheCpuIsBusy() {
    test.enable(1, 0x0010, 0x0860, 0x3008);
    cycles(IRAM, ChipRig.RAM, "ld @r1,r2;" + "mul r3,r3;".repeat(8) + "nop");
    State filled = test.machine.save();
    assertThat(cycles(IRAM, ChipRig.RAM + 16, "ld @r1,r2")).isOne();
    test.machine.restore(filled);
    assertThat(cycles(IRAM, ChipRig.RAM + 20, "ld @r1,r2")).isEqualTo(5);
    test.machine.restore(filled);
    test.write8(0x683, 0x60);
    assertThat(cycles(IRAM, ChipRig.RAM + 16, "ld @r1,r2")).as("after PCLR").isEqualTo(5);
    test.machine.restore(filled);
    assertThat(cycles(IRAM, ChipRig.RAM + 8, "st r2,@r1; ld @r1,r2"))
        .as("after a write")
        .isEqualTo(10);
  }

  @Test
  void sdramPaysToOpenAndToChangeARow() {
    // Two cycles from RAS to CAS, a CAS latency of 3, and 4 to precharge; 512 bytes a row.
    test.write8(0x670, 0x07);
    test.enable(7, 0x0400, 0x7528, 0x1203);
    test.bus.write(0x684, 2, 0x0008);
    assertThat(List.of(0, 4, 0x200, 8, 0x800))
        .map(offset -> cycles(IRAM, 0x0400_0000 + offset, "ld @r1,r2"))
        .containsExactly(2 + 5L, 5L, 2 + 5L, 5L, 4 + 2 + 5L);
  }

  /** Core manual 5.4.3: W05-04 count from the last data written to the next read command. */
  @ParameterizedTest
  @CsvSource({"'st r2,@r1; st r2,@r1', 0", "'st r2,@r1; ld @r1,r2', 3"})
  void sdramWriteRecoveryDelaysOnlyARead(String source, int extra) {
    long[] cycles = new long[2];
    for (int i = 0; i < 2; i++) {
      test.enable(7, 0x0400, 0x7528, 0x1203 | 0x30 * i);
      test.bus.write(0x684, 2, 0x0008);
      cycles(IRAM, 0x0400_0000, "ld @r1,r2; mul r3,r3");
      cycles[i] = cycles(IRAM, 0x0400_0000, source);
    }
    assertThat(cycles[1] - cycles[0]).isEqualTo(extra);
  }

  /** Core manual 5.7.1.10: two basic cycles, then one each of I/O wait, hold and idle. */
  @ParameterizedTest
  @CsvSource({"0x00, 2", "0x01, 3", "0x51, 5"})
  void aFlyByTransferTakesItsWaitHoldAndIdleCycles(int ioWaits, int cycles) {
    test.enable(1, 0x0010, 0x0820, 0x0008);
    test.write8(0x679, ioWaits);
    test.write8(0x240, 0x80);
    test.bus.write(0x100C, 4, ChipRig.RAM);
    test.bus.write(0x20C, 4, 0x98000004);
    test.bus.write(0x208, 4, 0xA0010000 | 100);
    Scheduler time = test.machine.scheduler();
    while (test.bus.read(0x208, 4) < 0) {
      time.advanceTo(time.nextEventTime());
    }
    assertThat(time.now() / test.machine.cpuClock().period()).isEqualTo(1 + 100 * cycles);
  }

  @Test
  void aRefreshClosesTheRows() {
    test.enable(7, 0x0400, 0x7528, 0x1203);
    test.bus.write(0x684, 2, 0x4108);
    assertThat(cycles(IRAM, 0x0400_0000, "ld @r1,r2")).as("waits out tRC").isEqualTo(4 + 2 + 5);
    assertThat(cycles(IRAM, 0x0400_0000, "ld @r1,r2")).isEqualTo(5);
    assertThat(cycles(IRAM, 0x0400_0000, "mul r3,r3;".repeat(5) + "ld @r1,r2"))
        .isEqualTo(25 + 2 + 5);
  }
}
