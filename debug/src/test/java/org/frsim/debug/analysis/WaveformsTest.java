package org.frsim.debug.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import org.frsim.core.EngineKind;
import org.junit.jupiter.api.Test;

class WaveformsTest {
  @Test
  void givesEachChangeItsTimeAndAPulseSomeWidth() {
    TestBoard board =
        new TestBoard(
            EngineKind.EAGER, "ldi:32 0x100000,r1; st r1,@r1; nop; nop; st r0,@r1; end: bra end");
    Waveforms waveforms = new Waveforms(board.machine, board.output::add);
    board.run();
    board.machine.scheduler().advanceTo(100);
    board.pin.pulse();
    board.machine.scheduler().advanceTo(200);
    waveforms.finish();
    assertThat(String.join(" ", board.output))
        .contains("$timescale 1 ns $end", "$scope module port $end $var wire 1 ! pin $end")
        .endsWith("$enddefinitions $end #0 $dumpvars 0! $end #3 1! #6 0! #100 1! #101 0! #200");
  }
}
