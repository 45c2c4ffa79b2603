package org.frsim.app.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.frsim.core.rules.Rule;
import org.frsim.core.rules.Violation;
import org.frsim.emulation.EmulatedBoard;

/** Warns of each broken chip rule once per place, and counts them all at the end. */
final class RuleWarnings implements Consumer<Violation> {
  private final Run run;
  private final EmulatedBoard board;

  private RuleWarnings(Run run, EmulatedBoard board) {
    this.run = run;
    this.board = board;
  }

  static void attach(Run run) {
    for (EmulatedBoard board : run.boards()) {
      RuleWarnings warnings = new RuleWarnings(run, board);
      // Power-on has already checked the mode byte.
      board.machine().rules().violations().forEach(warnings);
      board.machine().rules().onViolation(warnings);
    }
  }

  static void summarize(Run run) {
    for (EmulatedBoard board : run.boards()) {
      List<String> counts = new ArrayList<>();
      for (Map.Entry<Rule, Long> count : board.machine().rules().counts().entrySet()) {
        long times = count.getValue();
        counts.add(count.getKey().id() + (times == 1 ? " once" : " " + times + " times"));
      }
      if (!counts.isEmpty()) {
        run.console().say(prefix(run, board) + "rules broken: " + String.join(", ", counts));
      }
    }
  }

  @Override
  public void accept(Violation violation) {
    run.console().say(prefix(run, board) + "warning: " + board.describe(violation));
  }

  private static String prefix(Run run, EmulatedBoard board) {
    return run.boards().size() > 1 ? board.name() + ": " : "";
  }
}
