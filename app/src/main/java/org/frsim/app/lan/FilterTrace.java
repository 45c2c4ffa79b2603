package org.frsim.app.lan;

import java.math.BigDecimal;
import org.frsim.app.run.Run;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.connector.EthernetConnector;
import org.frsim.emulation.EmulatedBoard;

/** Prints a line, stamped with board time, for each frame that comes to a board. */
final class FilterTrace {
  private static final int MICROSECOND_DIGITS = 6;

  private FilterTrace() {}

  /** Returns whether any board has a LAN controller. */
  static boolean attach(Run run) {
    boolean attached = false;
    for (EmulatedBoard board : run.boards()) {
      EthernetConnector ethernet = board.connectors().ethernet();
      if (ethernet != null) {
        attached = true;
        String prefix = run.boards().size() > 1 ? board.name() + " " : "";
        Scheduler time = board.machine().scheduler();
        ethernet.onVerdict(verdict -> run.console().say(prefix + seconds(time) + " " + verdict));
      }
    }
    return attached;
  }

  private static String seconds(Scheduler time) {
    return BigDecimal.valueOf(time.nowNanos() / 1000, MICROSECOND_DIGITS).toPlainString() + "s";
  }
}
