package org.frsim.app.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.frsim.core.rules.Rule;
import org.frsim.core.rules.Violation;
import org.frsim.emulation.EmulatedBoard;

/**
 * Warns of each broken chip rule and counts all breaches at the end. Warnings with one cause are
 * collapsed: the same words are shown once, and words that differ only in their numbers a few
 * times.
 */
final class RuleWarnings implements Consumer<Violation> {
  private static final int MAX_SIMILAR = 5;

  private final Set<String> shown = new HashSet<>();
  private final Map<String, Integer> similarShown = new HashMap<>();
  private final Map<String, Integer> hiddenByRule = new LinkedHashMap<>();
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
    String cause = violation.rule().id() + " " + violation.detail();
    if (shown.add(cause)
        && similarShown.merge(cause.replaceAll("0x\\p{XDigit}+|\\b\\d+", "#"), 1, Integer::sum)
            <= MAX_SIMILAR) {
      run.console().say(prefix(run, board) + "warning: " + board.describe(violation));
      return;
    }
    if (hiddenByRule.isEmpty()) {
      run.onSummary(this::countHidden);
    }
    hiddenByRule.merge(violation.rule().id(), 1, Integer::sum);
  }

  private void countHidden() {
    hiddenByRule.forEach(
        (rule, places) ->
            run.console()
                .say(
                    prefix(run, board)
                        + rule
                        + ": the same or a similar warning at "
                        + places
                        + (places == 1 ? " more place is" : " more places is")
                        + " not shown"));
  }

  private static String prefix(Run run, EmulatedBoard board) {
    return run.boards().size() > 1 ? board.name() + ": " : "";
  }
}
