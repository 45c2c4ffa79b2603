package org.frsim.emulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import org.frsim.core.Stop;
import org.frsim.core.time.Scheduler;
import org.junit.jupiter.api.Test;

/** The pacer against a made-up host clock, whose naps all last too long. */
class PacerTest implements Pacer.HostClock {
  private static final long MILLISECOND = 1_000_000;
  private static final long SECOND = 1000 * MILLISECOND;

  private final Scheduler time = new Scheduler(SECOND);
  private final Pacer pacer = new Pacer(time, this);
  private final List<Long> naps = new ArrayList<>();
  private long host = 123 * SECOND;
  private boolean inputWaiting;

  /** Added to the next nap. */
  private long stall;

  @Test
  void lateWakeUpsDoNotAddUp() {
    assertThat(hostTimeToReach(60 * SECOND)).isBetween(60 * SECOND, 60 * SECOND + 12 * MILLISECOND);
    assertThat(naps).hasSizeLessThanOrEqualTo(6000);
  }

  @Test
  void doesNotRaceAfterTheBoardWasHeld() {
    hostTimeToReach(SECOND);
    host += SECOND / 2;

    assertThat(hostTimeToReach(2 * SECOND)).isGreaterThanOrEqualTo(SECOND);
  }

  @Test
  void napsBrieflyAfterInputAndThenSettles() {
    inputWaiting = true;
    hostTimeToReach(100 * MILLISECOND);

    assertThat(naps.get(1)).isLessThan(MILLISECOND);
    assertThat(naps.get(naps.size() - 1)).isEqualTo(10 * MILLISECOND);
  }

  @Test
  void makesUpOneSecondOfLagAndGivesUpTheRest() {
    stall = 5 * SECOND;

    assertThat(hostTimeToReach(10 * SECOND)).isBetween(14 * SECOND, 14 * SECOND + 30 * MILLISECOND);
  }

  @Override
  public long nanos() {
    return host;
  }

  @Override
  public void nap(long nanos) {
    naps.add(nanos);
    host += inputWaiting ? 1 : nanos + MILLISECOND + stall;
    stall = 0;
    inputWaiting = false;
  }

  private long hostTimeToReach(long tick) {
    long start = host;
    LongFunction<StopEvent> idle =
        until -> {
          time.advanceTo(until);
          return new StopEvent(null, new Stop(Stop.Reason.TIME_LIMIT, 0, 0, ""), false);
        };
    pacer.run(idle, tick);
    assertThat(time.now()).isEqualTo(tick);
    return host - start;
  }
}
