package org.frsim.debug.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Hex;
import org.frsim.debug.Rig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
  void aBreakpointsCommandsRunAtEachHitAndEndWithTheOneThatResumes() {
    run(
        "break *" + rig.at("sent") + " if $r4 <= 3000",
        "commands",
        "silent",
        "printf \"%d\\n\", $r4",
        "continue",
        "echo never",
        "end");
    run("tbreak *" + rig.at("sent") + " if $r4 == 3001");
    assertThat(run("info breakpoints")).contains("        silent");
    assertThat(run("continue"))
        .startsWith("1", "2")
        .contains("3000")
        .doesNotContain("never")
        .hasSize(3002);
  }

  @Test
  void aBreakpointsCommandsChooseBetweenNestedBranches() {
    run("break *" + rig.at("sent"), "commands", "silent");
    run(
        "if $r4 % 2",
        "if $r4 == 3", "echo three", "else", "echo odd", "end", "else", "echo even", "end");
    run("if $r4 < 4", "continue", "end", "echo done", "end");
    assertThat(run("continue")).containsExactly("odd", "even", "three", "even", "done");
  }

  @Test
  void theCommandsOfAMissingBreakpointAreNotRun() {
    assertThatThrownBy(() -> run("commands 7")).hasMessageContaining("No breakpoint number 7");
    assertThat(run("stepi", "end", "print $instructions")).containsExactly("$1 = 0");
  }

  @Test
  void findsOverlappingPatternsOfMixedSizes() {
    run("set *0x9000 = 0x61616162", "set *0x9004 = 0x61616200");
    assertThat(run("find /b 0x9000, +8, 'a', 'a'"))
        .containsExactly("0x00009000", "0x00009001", "0x00009004", "3 patterns found.");
    assertThat(run("find 0x9000, 0x9007, \"aab\""))
        .containsExactly("0x00009004", "1 pattern found.");
    assertThat(run("find /1 0x9000, +8, {char[3]}\"aab\""))
        .containsExactly("0x00009001", "1 pattern found.");
    assertThat(run("find 0x9000, +8, (short) 0x6162, 'a'", "print $_ - $numfound"))
        .singleElement()
        .asString()
        .contains("0x9001");
    assertThat(run("find 0xffff0, +32, 7")).hasSize(2).endsWith("Pattern not found.");
    assertThatThrownBy(() -> run("find 0, 0xffffffff, 1")).hasMessageContaining("At most 32 MiB");
  }

  @Test
  void restoresWhatItDumpedInEachFormatAsPartOfTheHistory(@TempDir Path directory)
      throws IOException {
    monitor.addDumpCommands();
    String file = '"' + directory.resolve("a dump").toString() + '"';
    run("set *0xfffc = 0x01020304", "set *0x10000 = 0x05060708", "stepi");
    run("dump memory " + file + " 0xfffc 0x10004", "restore " + file + " binary 0x9000 2 6");
    assertThat(Files.readAllBytes(directory.resolve("a dump")))
        .containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    run("dump srec memory " + file + " 0xfffc 0x10004", "restore " + file + " 0x100");
    run("dump ihex memory " + file + " 0xfffc 0x10004", "restore " + file + " 0x200");
    int[] words = {0x9000, 0x9004, 0x100fc, 0x10200};
    run("reverse-continue");
    assertThat(Arrays.stream(words).map(rig::word)).containsOnly(0);
    run("stepi");
    assertThat(Arrays.stream(words).map(rig::word))
        .containsExactly(0x0304, 0x05060000, 0x01020304, 0x05060708);
    assertThatThrownBy(() -> run("restore " + file + " 0x70000000"))
        .hasMessageContaining("Cannot access");
  }

  @Test
  void aClientCanNeitherReachFilesNorResumeTheBoard() {
    Monitor remote = Monitor.remote(rig.debugger(), printed::add);
    for (String line : List.of("dump memory f 0 4", "restore f binary", "jump *0", "commands")) {
      assertThatThrownBy(() -> remote.execute(line)).hasMessageStartingWith("Undefined command");
    }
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
