package org.frsim.bench;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import org.frsim.api.Board;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;
import org.frsim.core.Machine;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.StepKind;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.emulation.RunLimits;
import org.frsim.emulation.Snapshots;
import org.frsim.emulation.history.EmulationHistory;
import org.frsim.emulation.history.HistoryBudget;

/** What a snapshot, a step back and a breakpoint that is never reached cost, on busy firmware. */
final class DebuggerBenchmark implements Benchmark {
  @Override
  public void run(Bench bench) throws Exception {
    Path image = bench.firmware("busy", "TICK_HZ=1000");
    try (Board board = Board.builder().image(image).build()) {
      EmulatedBoard target = SimulatedBoard.unwrap(board);
      Machine machine = target.machine();
      long end = bench.size(1_000_000_000, 50_000_000);
      Emulation emulation = SimulatedBoard.emulationOf(board);
      emulation.limit(new RunLimits(target, Long.MAX_VALUE, end));
      EmulationHistory history = emulation.startHistory(HistoryBudget.DEBUGGING);
      Debugger debugger = emulation.debugger();
      require(debugger.go(StepKind.CONTINUE).kind() == Halt.Kind.LIMIT);

      bench.atMost(
          "the first step back, ms", millis(() -> debugger.goBack(StepKind.INSTRUCTION)), 200);
      require(machine.cpu().instructions < end);
      bench.note("the next step back, ms", millis(() -> debugger.goBack(StepKind.INSTRUCTION)));
      bench.note("memory for the history, MiB", history.bytes() / 1048576.0);
      bench.atMost(
          "a snapshot, ms", bench.median(21, () -> millis(() -> Snapshots.take(target))), 10);
      bench.note(
          "a snapshot as the bytes of its file, ms",
          bench.median(21, () -> millis(() -> Snapshots.take(target).encode())));
    }
    double kept =
        bench.median(3, () -> 100 * seconds(bench, image, false) / seconds(bench, image, true));
    bench.atLeast(
        "speed under the monitor with an unreached breakpoint, % of a plain run", kept, 90);
  }

  /** Times the whole process. The breakpoint is in the NMI handler, and no NMI ever comes. */
  private static double seconds(Bench bench, Path image, boolean debugged) throws Exception {
    String script =
        debugged
            ? "printf 'break vector_15\\ncontinue\\n' | ./frsim debug \"$@\""
            : "./frsim run \"$@\"";
    long instructions = bench.size(20_000_000_000L, 300_000_000);
    return bench
        .command("sh", "-c", script, "sh", image, "--max-instructions", instructions)
        .expect(Bench.LIMIT_REACHED)
        .seconds();
  }

  private static double millis(Supplier<?> work) {
    long start = System.nanoTime();
    Objects.requireNonNull(work.get());
    return 1000 * Bench.secondsSince(start);
  }

  private static void require(boolean done) {
    if (!done) {
      throw new IllegalStateException("the debugger did not stop where it should");
    }
  }
}
