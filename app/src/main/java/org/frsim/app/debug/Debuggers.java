package org.frsim.app.debug;

import org.frsim.app.run.Run;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.StopEvent;

/** Puts a run under a debugger. */
public final class Debuggers {
  private Debuggers() {}

  /** The run's one debugger, which starts on the selected board. */
  public static Debugger of(Run run) {
    Debugger debugger = run.emulation().debugger();
    debugger.select(run.board().name());
    debugger.cancelWhen(run::isInterrupted);
    debugger.sources().setBundle(new DemoSources());
    return debugger;
  }

  /** The board that the debugger has selected now. */
  public static EmulatedBoard selectedBoard(Run run) {
    return run.boards().get(run.emulation().debugger().selected().index());
  }

  /** The stop that gives the exit status, once the user has finished with the debugger. */
  public static StopEvent ending(Run run) {
    return ending(run, run.emulation().debugger().lastHalt());
  }

  /** A halt of the debugger's selected board, as the end of the run. */
  public static StopEvent ending(Run run, Halt halt) {
    EmulatedBoard board = selectedBoard(run);
    boolean cleanExit = halt.kind() == Halt.Kind.EXITED && halt.stop().status() == 0;
    return new StopEvent(board, halt.stop(), board != run.board() && !cleanExit);
  }
}
