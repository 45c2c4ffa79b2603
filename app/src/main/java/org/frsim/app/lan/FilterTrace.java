package org.frsim.app.lan;

import java.math.BigDecimal;
import org.frsim.api.internal.Target;
import org.frsim.app.run.Run;
import org.frsim.core.port.OutputPort;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.lan.Lan;
import org.frsim.devices.lan.Verdict;

/** Prints a line, stamped with board time, for each frame that comes to a board. */
final class FilterTrace {
  private static final int MICROSECOND_DIGITS = 6;

  private FilterTrace() {}

  /** Returns whether any board has a LAN controller. */
  static boolean attach(Run run) {
    boolean attached = false;
    for (Target board : run.boards()) {
      OutputPort verdicts = board.machine().ports().outputs().get(Lan.VERDICT_PORT);
      if (verdicts != null) {
        attached = true;
        String prefix = run.boards().size() > 1 ? board.name() + " " : "";
        Scheduler time = board.machine().scheduler();
        verdicts.connect(
            message -> run.console().say(prefix + seconds(time) + " " + Verdict.decode(message)));
      }
    }
    return attached;
  }

  private static String seconds(Scheduler time) {
    return BigDecimal.valueOf(time.nowNanos() / 1000, MICROSECOND_DIGITS).toPlainString() + "s";
  }
}
