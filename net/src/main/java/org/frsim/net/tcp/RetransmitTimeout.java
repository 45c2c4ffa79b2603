package org.frsim.net.tcp;

import org.frsim.net.NetScheduler;

/** The retransmission timeout of RFC 6298, with bounds that suit a local link. */
final class RetransmitTimeout {
  private static final long MIN = 10 * NetScheduler.MILLISECOND;
  private static final long INITIAL = 200 * NetScheduler.MILLISECOND;
  private static final long MAX = 2 * NetScheduler.SECOND;

  private long smoothed = -1;
  private long variation;
  private long timeout = INITIAL;

  long nanos() {
    return timeout;
  }

  void measured(long roundTrip) {
    if (smoothed < 0) {
      smoothed = roundTrip;
      variation = roundTrip / 2;
    } else {
      variation += (Math.abs(smoothed - roundTrip) - variation) / 4;
      smoothed += (roundTrip - smoothed) / 8;
    }
    timeout = Math.min(MAX, smoothed + Math.max(MIN, 4 * variation));
  }

  void backOff() {
    timeout = Math.min(MAX, timeout * 2);
  }
}
