package org.frsim.debug.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Hex;
import org.frsim.debug.Rig;
import org.junit.jupiter.api.Test;

class MonitorTest {
  private final Rig rig = new Rig(EngineKind.JIT);
  private final List<String> printed = new ArrayList<>();
  private final Monitor monitor = Monitor.local(rig.debugger(), printed::add);

  private List<String> run(String... lines) {
    for (String line : lines) {
      printed.clear();
      monitor.execute(line);
    }
    return List.copyOf(printed);
  }

  @Test
  void takesAbbreviationsAndNamesAmbiguousOnes() {
    assertThat(run("si 3", "i r sp")).singleElement().asString().containsPattern("sp +0x00020000");
    assertThatThrownBy(() -> run("reverse-s")).hasMessageContaining("reverse-step, reverse-stepi");
    assertThatThrownBy(() -> run("?!")).hasMessageContaining("Undefined command");
  }

  @Test
  void examinesMemoryAndGoesOnFromThere() {
    run("set *0x9000 = 0x41420001", "set {short} 0x9004 = -2");
    assertThat(run("x/2xw 0x9000")).containsExactly("0x00009000:\t0x41420001\t0xfffe0000");
    assertThat(run("x/s 0x9000")).containsExactly("0x00009000:\t\"AB\"");
    assertThat(run("x/2dh 0x9000", "x/1dh")).containsExactly("0x00009004:\t-2");
    assertThat(run("x/i $pc")).containsExactly("=> 0x00001000:\tldi:32 0x20000,r15");
  }

  @Test
  void tellsWhoLastWroteAWord() {
    run("break *" + rig.at("sent") + " if *0x8000 == 30", "continue", "delete");
    assertThat(run("watch *0x8000", "reverse-continue"))
        .contains(
            "Old value = 29", "New value = 30", "=> " + Hex.word(rig.at("store")) + ":\tst r4,@r1");
  }

  @Test
  void anEmptyLineRepeatsOnlyAStep() {
    run("stepi");
    monitor.repeat();
    run("print 1");
    monitor.repeat();
    assertThat(rig.machine.cpu().instructions).isEqualTo(2);
  }

  @Test
  void runStartsAgainAndSendsOutputAgain() {
    run("break *" + rig.at("sent") + " if *0x8000 == 3", "run", "run");
    assertThat(rig.output.toByteArray()).containsExactly(1, 2, 1, 2);
  }

  @Test
  void completesCommandsAndNames() {
    assertThat(monitor.completions(List.of())).contains("reverse-continue");
    assertThat(monitor.completions(List.of("info"))).contains("registers");
    assertThat(monitor.completions(List.of("print"))).contains("$pc", "port.STATUS");
  }

  @Test
  void remembersValuesAsTheyWere() {
    run("set *0x9000 = 5", "print *0x9000", "set *0x9000 = 6", "set $step = 2", "set $step *= 10");
    assertThat(run("print $1 + $step")).containsExactly("$2 = 25");
    assertThat(run("print/x $")).containsExactly("$3 = 0x19");
    assertThat(run("set $r4 = 7", "printf \"%03d|%-3x|%c%%\\n\", $r4, 255, 65"))
        .containsExactly("007|ff |A%");
    assertThatThrownBy(() -> run("printf \"%d\"")).hasMessageContaining("number of arguments");
  }

  @Test
  void displaysAtEveryHaltUntilToldNotTo() {
    assertThat(run("display/x $sp", "display 7", "undisplay 2", "stepi"))
        .last()
        .isEqualTo("1: /x $sp = 0x20000");
  }

  @Test
  void runStopsAtABreakpointOnTheFirstInstruction() {
    assertThat(run("break *" + Rig.CODE, "run")).first().asString().startsWith("Breakpoint 1, ");
    assertThat(rig.machine.cpu().instructions).isZero();
  }

  @Test
  void printsRunsAndRealNumbersAsGdbDoes() {
    assertThat(run("set *0x9000 = 5", "print *0x9000@300"))
        .containsExactly("$1 = {5, 0 <repeats 299 times>}");
    assertThat(run("print -5e9")).containsExactly("$2 = -5000000000");
    assertThat(run("print 1e-9")).containsExactly("$3 = 1e-9");
  }
}
