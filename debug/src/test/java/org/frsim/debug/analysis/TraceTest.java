package org.frsim.debug.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.frsim.core.EngineKind;
import org.frsim.core.device.Register;
import org.frsim.core.time.Scheduler;
import org.frsim.images.debuginfo.Range;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Times follow from the cycles of the manual's Appendix E. */
class TraceTest {
  private static final String CODE =
      """
      main: ldi:20 0x8000,r15; ldi:32 0x100000,r1; ldi:8 1,r2; st r2,@r1; int 64
      stop: bra stop
      handler: add 4,r1; ld @r1,r3; reti
      end: nop
      """;

  private TestBoard board = new TestBoard(EngineKind.EAGER, CODE, "main", "handler");
  private List<Range> addresses = List.of();

  @Test
  void showsTheAccessesThatTouchAnAddress() {
    addresses = List.of(new Range(0x100006, 0x100007));
    assertThat(trace(Set.of(TraceFilter.Kind.DEVICES), List.of(), Set.of(), 0, Scheduler.NEVER))
        .containsExactly("14 0x00001014 handler+0x2 read 0x00100004 port.OTHER = 0x00000000");
  }

  @Test
  void countsTheMiddleIterationsOfALoopAndShowsTheLast() {
    board =
        new TestBoard(
            EngineKind.EAGER,
            "main: ldi:8 100,r1; loop: add2 -1,r1; bne loop; stop: bra stop; handler: reti; end: nop",
            "main",
            "handler");
    assertThat(
            trace(
                Set.of(TraceFilter.Kind.INSTRUCTIONS),
                List.of(new Range(0x1002, 0x1006)),
                Set.of(),
                0,
                Scheduler.NEVER))
        .extracting(line -> line.replaceAll(".*(r1=\\S+|bne).*", "$1"))
        .containsExactly(
            "r1=0x00000063",
            "bne",
            "r1=0x00000062",
            "bne",
            "... the last 2 lines repeated 97 more times",
            "r1=0x00000000",
            "bne");
  }

  @Test
  void listsEachInstructionAfterWhatItDid() {
    assertThat(trace(EnumSet.allOf(TraceFilter.Kind.class), List.of(), Set.of(), 0, 15))
        .containsExactly(
            "2 0x00001000 main ldi:20 0x8000,r15 r15=0x00008000",
            "5 0x00001004 main+0x4 ldi:32 0x100000,r1 r1=0x00100000",
            "6 0x0000100a main+0xa ldi:8 0x1,r2 r2=0x00000001",
            "6 0x0000100c main+0xc write 0x00100000 port.LEVEL = 0x00000001",
            "7 0x0000100c main+0xc st r2,@r1",
            "7 0x00001012 handler vector 64, returns to 0x00001010",
            "13 0x0000100e main+0xe int 0x40",
            "14 0x00001012 handler add 0x4,r1 r1=0x00100004 ps=0x000f0000",
            "14 0x00001014 handler+0x2 read 0x00100004 port.OTHER = 0x00000000");
  }

  @ParameterizedTest
  @EnumSource(EngineKind.class)
  void showsOneRegisterWithItsExactTimeAndPlaceOnEachEngine(EngineKind engine) {
    board = new TestBoard(engine, CODE, "main", "handler");
    assertThat(
            trace(
                Set.of(TraceFilter.Kind.DEVICES),
                List.of(),
                Set.of(board.level),
                0,
                Scheduler.NEVER))
        .containsExactly("6 0x0000100c main+0xc write 0x00100000 port.LEVEL = 0x00000001");
  }

  @Test
  void keepsToARangeAndASpanOfTimeAndThenLetsTheJitRun() {
    assertThat(
            trace(
                Set.of(TraceFilter.Kind.INSTRUCTIONS),
                List.of(new Range(0x1000, 0x100e)),
                Set.of(),
                6,
                15))
        .extracting(line -> line.split(" ", -1)[2])
        .containsExactly("main+0xa", "main+0xc");
    assertThat(board.machine.probes().tracer()).isNull();
  }

  private List<String> trace(
      Set<TraceFilter.Kind> kinds,
      List<Range> code,
      Set<Register> registers,
      long from,
      long until) {
    board.setVector(64, "handler");
    TraceFilter filter =
        new TraceFilter(
            kinds, code, new DeviceFilter(registers, addresses, List.of()), from, until, true);
    Trace trace = Trace.start(board.machine, board.symbols, filter, true, board.output::add);
    board.run();
    trace.finish();
    return board.output.stream().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }
}
