package org.frsim.app.debug;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.frsim.api.FrsimException;
import org.frsim.api.internal.Assembly;
import org.frsim.api.internal.Target;
import org.frsim.api.internal.Text;
import org.frsim.app.run.Run;
import org.frsim.core.Stop;
import org.frsim.core.state.State;
import org.frsim.debug.Inspector;
import org.frsim.debug.history.HistoryBudget;
import org.frsim.debug.history.Timeline;
import org.frsim.debug.report.CrashReport;

/**
 * Keeps a run's history so that a crash can be explained. Until then it costs a plain run a rare
 * checkpoint: not even the state at the start is saved where it can be built again.
 */
final class History implements Supplier<State>, Consumer<Stop> {
  private final Run run;

  private History(Run run) {
    this.run = run;
  }

  static void start(Run run, boolean restored) {
    History history = new History(run);
    String board = run.board().settings().board();
    run.onStop(history);
    if (run.boards().size() > 1) {
      return;
    }
    if (!restored && (board.equals("hosted") || board.equals("mb91403"))) {
      Timeline.start(run.machine(), HistoryBudget.CRASH_ONLY, history);
    } else {
      Timeline.start(run.machine(), HistoryBudget.CRASH_ONLY);
    }
  }

  /** Refuses a run of several boards, whose history is not kept. */
  static Timeline of(Run run) {
    if (run.machine().ports().journal() instanceof Timeline timeline) {
      return timeline;
    }
    throw new FrsimException("the debugger works on one board, and the board file has several");
  }

  /** The state at power-on. */
  @Override
  public State get() {
    try (Target twin = Assembly.build(run.board().settings(), run.board().program()).get(0)) {
      return twin.machine().save();
    }
  }

  @Override
  public void accept(Stop stop) {
    if (stop.reason() == Stop.Reason.CRASHED
        || stop.reason() == Stop.Reason.RULE_BROKEN
        || stop.reason() == Stop.Reason.STUCK) {
      Target board = run.board().causeOf(stop);
      Timeline timeline = run.boards().size() == 1 ? of(run) : null;
      if (timeline != null) {
        // With only two checkpoints, each look further back would run from power-on.
        timeline.allow(HistoryBudget.DEBUGGING);
      }
      for (String line :
          CrashReport.of(new Inspector(board.machine(), board.program()), timeline)) {
        run.console().err().println(Text.printable(line));
      }
    }
  }
}
