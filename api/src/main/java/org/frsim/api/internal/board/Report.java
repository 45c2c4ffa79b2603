package org.frsim.api.internal.board;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.frsim.core.Machine;
import org.frsim.debug.Inspector;
import org.frsim.debug.report.StackText;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.support.Quantities;
import org.frsim.support.Text;

/** Describes a board after a failed test: its output, frames, broken rules and backtrace. */
final class Report {
  private static final int OUTPUT_BYTES = 2000;
  private static final int RULES = 10;
  private static final int STACK_FRAMES = 16;

  private final StringBuilder text = new StringBuilder();

  private Report() {}

  static String of(Harness harness, List<String> brokenRules) {
    EmulatedBoard board = harness.board;
    Machine machine = board.machine();
    Report report = new Report();
    report.text.append("board ").append(board.name());
    report.text.append(" at ").append(Quantities.format(machine.scheduler().nowNanos()));
    report.text.append(", after ").append(machine.cpu().instructions).append(" instructions");
    harness
        .terminals
        .all()
        .forEach((name, terminal) -> report.section(name, terminal.tail(OUTPUT_BYTES).lines()));
    report.section("frames", harness.latestFrames().lines());
    report.section("broken rules", brokenRules.stream().limit(RULES));
    report.section(
        "backtrace",
        StackText.backtrace(new Inspector(machine, board.program()), STACK_FRAMES).stream());
    return Text.printable(report.text.toString());
  }

  private void section(String title, Stream<String> lines) {
    String body = lines.map(line -> "\n  " + line).collect(Collectors.joining());
    if (!body.isEmpty()) {
      text.append('\n').append(title).append(':').append(body);
    }
  }
}
