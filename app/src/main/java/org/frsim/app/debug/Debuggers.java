package org.frsim.app.debug;

import org.frsim.app.run.Run;
import org.frsim.core.Stop;
import org.frsim.debug.Debugger;
import org.frsim.debug.history.HistoryBudget;
import org.frsim.debug.history.Timeline;

/** Puts a run under a debugger. */
public final class Debuggers {
  private Debuggers() {}

  /** The run's one debugger, which keeps its pace and limits. The run must have one board. */
  public static Debugger of(Run run) {
    Timeline timeline = History.of(run);
    return timeline.controller(Debugger.class, () -> start(run, timeline));
  }

  private static Debugger start(Run run, Timeline timeline) {
    timeline.allow(HistoryBudget.DEBUGGING);
    Debugger debugger = new Debugger(timeline, run.board().program(), run::advance);
    debugger.cancelWhen(run::isInterrupted);
    return debugger;
  }

  /** The stop that gives the exit status, once the user has finished with the debugger. */
  public static Stop ending(Debugger debugger) {
    return debugger.lastHalt().stop();
  }
}
