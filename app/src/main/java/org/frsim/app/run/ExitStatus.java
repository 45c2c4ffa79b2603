package org.frsim.app.run;

import org.frsim.core.Stop;

/** The program's exit statuses. */
public final class ExitStatus {
  public static final int TESTS_FAILED = 1;
  public static final int WRONG_CALL = 2;
  public static final int INTERNAL_ERROR = 70;
  public static final int LIMIT = 124;
  public static final int CRASH = 125;
  public static final int INTERRUPTED = 130;

  private ExitStatus() {}

  static int of(Stop stop) {
    return switch (stop.reason()) {
      case EXITED -> ofFirmware(stop.status());
      case TIME_LIMIT, INSTRUCTION_LIMIT -> LIMIT;
      case CRASHED, RULE_BROKEN, STUCK, WAITING -> CRASH;
      case PAUSED, BREAKPOINT -> 0;
    };
  }

  static boolean isPause(Stop stop) {
    return stop.reason() == Stop.Reason.PAUSED || stop.reason() == Stop.Reason.BREAKPOINT;
  }

  /** A process keeps only eight bits, which must not turn a failure such as 256 into success. */
  private static int ofFirmware(int status) {
    return status != 0 && (status & 0xFF) == 0 ? 0xFF : status & 0xFF;
  }
}
