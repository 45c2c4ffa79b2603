package org.frsim.debug.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.isa.Assembler;
import org.frsim.core.state.State;
import org.frsim.debug.Debugger;
import org.frsim.debug.history.Edit;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.EmulationBuilder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InterruptCommandsTest {
  private final List<String> printed = new ArrayList<>();
  private Monitor monitor;

  /**
   * The vector of the delayed interrupt is 63 on every chip. Its ICR is from each chip's vector
   * table.
   */
  @ParameterizedTest
  @CsvSource({"mb91403, 0xc0000, ICR47", "mb91302-sk, 0x3f000, ICR47", "mb91f467d, 0x30000, ICR23"})
  void aRaisedInterruptWaitsUntilNothingMasksItAndIsTakenOnce(
      String board, int memory, String icr) {
    String source =
        "ldi:32 "
            + (memory + 0x800)
            + ",r15; loop: nop; nop; bra loop; handler: add 1,r8; stilm 31; bra loop";
    Assembler.Program code = Assembler.assemble(memory, source);
    try (Emulation emulation = new EmulationBuilder().board(board).build()) {
      Debugger debugger = emulation.debugger();
      monitor = Monitor.local(debugger, printed::add);
      debugger.setStepIntoInterrupts(true);
      debugger.edit(Edit.memory(memory, code.bytes()));
      run(
          "set $pc = " + memory,
          "set $tbr = (int) $pc + 0x800",
          "set *((int) $tbr + 0x3fc - 4 * 63) = " + code.address("handler"),
          "stepi");

      assertThat(run("interrupt 63"))
          .contains("not taken: " + icr + " disables it; the I flag is clear");
      assertThat(run("set " + icr + " = 20", "set $ps = 0x140010", "info interrupts"))
          .containsPattern("63  [Dd]elayed.* yes +yes +20 .*level 20 is not below ILM 20");
      assertThat(run("stepi 5", "print $r8")).endsWith("= 0");
      assertThat(run("set $ps = 0x150010", "info interrupts 63")).contains("taken before the next");
      assertThat(run("stepi 9", "print $r8")).endsWith("= 1");
      assertThat(run("info interrupts 63")).contains("not requested");

      State end = debugger.machine().save();
      assertThat(run("reverse-stepi 11", "info interrupts 63")).contains("not taken");
      run("stepi 11");
      assertThat(debugger.machine().save().differences(end)).isEmpty();
      assertThat(run("interrupt 63", "reset", "info interrupts 63")).contains("not requested");
      assertThatThrownBy(() -> run("interrupt 14")).hasMessageContaining("This chip has 15 to");
    }
  }

  private String run(String... lines) {
    for (String line : lines) {
      printed.clear();
      monitor.execute(line);
    }
    return String.join("\n", printed);
  }
}
