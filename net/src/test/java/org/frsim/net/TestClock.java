package org.frsim.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A scheduler for tests with host sockets. It stands still while it waits for the host. */
public final class TestClock {
  private final Semaphore news = new Semaphore(0);

  public final NetScheduler scheduler = new NetScheduler(news::release);
  public final List<String> notices = new ArrayList<>();
  public final NetLog log = new NetLog(notices::add);

  public void pass(long nanos) {
    scheduler.advanceTo(scheduler.now() + nanos);
  }

  /** Lets a millisecond pass at each look, until the condition holds. */
  public void await(BooleanSupplier condition) throws InterruptedException {
    for (int looks = 0; !condition.getAsBoolean(); looks++) {
      assertThat(looks).as("looks at the condition").isLessThan(20_000);
      boolean unused = news.tryAcquire(1, TimeUnit.MILLISECONDS);
      pass(NetScheduler.MILLISECOND);
    }
  }
}
