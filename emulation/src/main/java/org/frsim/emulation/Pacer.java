package org.frsim.emulation;

import java.util.function.LongFunction;
import org.frsim.core.Stop;
import org.frsim.core.time.Scheduler;

/**
 * Keeps board time in step with the host's clock. The board runs up to the present, and then the
 * thread sleeps. So an idle board costs one host wake-up for each sleep, however many interrupts it
 * takes.
 */
final class Pacer {
  private static final long LONG_NAP_NANOS = 10_000_000;

  /** After input, sleeps are short for a while, so that the firmware's reply is not delayed. */
  private static final long SHORT_NAP_NANOS = 200_000;

  private static final long ALERT_NANOS = 10_000_000;

  /**
   * A board that lags by more than this skips the difference, instead of running fast to catch up.
   */
  private static final long MAX_LAG_NANOS = 1_000_000_000;

  /** A longer wait between calls means that a debugger held the board. */
  private static final long HELD_NANOS = 50_000_000;

  /** The host's side, which tests replace. */
  interface HostClock {
    long nanos();

    /** Returns early if input comes. */
    void nap(long nanos);
  }

  private final Scheduler time;
  private final HostClock host;

  /** Host time minus board time. */
  private long offset;

  private long leftAtTick = -1;
  private long leftAtHostNanos;
  private long alertUntilTick;

  Pacer(Scheduler time, HostClock host) {
    this.time = time;
    this.host = host;
  }

  boolean paces(Scheduler scheduler) {
    return scheduler == time;
  }

  /** {@code runUntil} runs the emulation up to a tick, as fast as it can. */
  StopEvent run(LongFunction<StopEvent> runUntil, long untilTick) {
    if (time.now() != leftAtTick || host.nanos() - leftAtHostNanos > HELD_NANOS) {
      offset = host.nanos() - time.nowNanos();
      alertUntilTick = 0;
    }
    while (true) {
      offset += Math.max(0, lag() - MAX_LAG_NANOS);
      long present = time.toTicks(Math.max(0, host.nanos() - offset));
      StopEvent stop = runUntil.apply(Math.min(untilTick, present));
      if (stop.reason() != Stop.Reason.TIME_LIMIT
          || stop.byOtherBoard()
          || time.now() >= untilTick) {
        leftAtTick = time.now();
        leftAtHostNanos = host.nanos();
        return stop;
      }
      nap();
    }
  }

  private void nap() {
    long nanos = (time.now() < alertUntilTick ? SHORT_NAP_NANOS : LONG_NAP_NANOS) - lag();
    if (nanos > 0) {
      long before = host.nanos();
      host.nap(nanos);
      if (host.nanos() - before < nanos) {
        alertUntilTick = time.now() + time.toTicks(lag() + ALERT_NANOS);
      }
    }
  }

  private long lag() {
    return host.nanos() - offset - time.nowNanos();
  }
}
