package org.frsim.app.run;

import org.frsim.emulation.StopEvent;

/** The program's exit statuses. */
public final class ExitStatus {
  public static final int TESTS_FAILED = 1;
  public static final int USAGE_ERROR = 2;
  public static final int INTERNAL_ERROR = 70;
  public static final int LIMIT = 124;
  public static final int CRASH = 125;
  public static final int INTERRUPTED = 130;

  private ExitStatus() {}

  static int of(StopEvent event) {
    return switch (event.reason()) {
      case EXITED -> ofFirmware(event.stop().status());
      case TIME_LIMIT, INSTRUCTION_LIMIT -> LIMIT;
      case CRASHED, RULE_BROKEN, STUCK, WAITING -> CRASH;
      case PAUSED, BREAKPOINT -> 0;
    };
  }

  /** A process keeps only eight bits, which must not turn a failure such as 256 into success. */
  private static int ofFirmware(int status) {
    return status != 0 && (status & 0xFF) == 0 ? 0xFF : status & 0xFF;
  }
}
