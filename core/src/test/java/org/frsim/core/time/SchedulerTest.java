package org.frsim.core.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SchedulerTest {
  private final Scheduler scheduler = new Scheduler(42_000_000_000L);
  private final List<String> log = new ArrayList<>();

  private Event event(String name) {
    return scheduler.newEvent(name, () -> log.add(name + "@" + scheduler.now()));
  }

  @Test
  void eventsRunAtTheirOwnTimesAndTiesInOrderOfMaking() {
    Event a = event("a");
    Event b = event("b");
    Event c = event("c");
    b.atTick(20);
    a.atTick(20);
    c.atTick(5);
    scheduler.advanceTo(100);
    assertThat(log).containsExactly("c@5", "a@20", "b@20");
  }

  @Test
  void anEventOnAClockFollowsItThroughChangesAndStops() {
    Clock clock = scheduler.newClock("clock", 10);
    event("a").afterCycles(clock, 10);
    scheduler.advanceTo(40);
    clock.setPeriod(0);
    scheduler.advanceTo(1000);
    clock.setPeriod(3);
    scheduler.advanceTo(2000);
    assertThat(log).containsExactly("a@1018");
  }

  @Test
  void convertsYearsOfTimeExactly() {
    long fiveYears = 5L * 365 * 24 * 3600;
    assertThat(scheduler.toTicks(fiveYears * 1_000_000_000)).isEqualTo(fiveYears * 42_000_000_000L);
    assertThat(scheduler.toNanos(fiveYears * 42_000_000_000L + 41))
        .isEqualTo(fiveYears * 1_000_000_000);
    assertThat(scheduler.toTicks(Long.MAX_VALUE)).isEqualTo(Scheduler.NEVER);
  }
}
