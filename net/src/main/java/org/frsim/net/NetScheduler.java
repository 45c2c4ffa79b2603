package org.frsim.net;

import java.util.Queue;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A network's time, in nanoseconds, and what is due in it. Only {@link #post} is thread-safe. */
public final class NetScheduler {
  public static final long NEVER = Long.MAX_VALUE;
  public static final long MILLISECOND = 1_000_000;
  public static final long SECOND = 1000 * MILLISECOND;

  private final TreeSet<Timer> pending = new TreeSet<>(NetScheduler::compare);
  private final Queue<Runnable> posted = new ConcurrentLinkedQueue<>();
  private final Runnable wake;
  private long now;
  private long timersSet;

  /** {@code wake} is called from any thread, and must lead to an {@link #advanceTo} soon. */
  public NetScheduler(Runnable wake) {
    this.wake = wake;
  }

  public long now() {
    return now;
  }

  public long nextDue() {
    return pending.isEmpty() ? NEVER : pending.first().due;
  }

  public Timer newTimer(Runnable action) {
    return new Timer(action);
  }

  /** Hands work from a host thread to the network's. A poster waits for one job before the next. */
  public void post(Runnable job) {
    posted.add(job);
    wake.run();
  }

  /** Runs each timer on the way at its own time, then what the host has posted. */
  public void advanceTo(long time) {
    runTimersUntil(time);
    // Jobs posted meanwhile wait for the next call, so that a busy peer cannot hold time still.
    for (int jobs = posted.size(); jobs > 0; jobs--) {
      posted.remove().run();
    }
    runTimersUntil(time);
  }

  private void runTimersUntil(long time) {
    while (!pending.isEmpty() && pending.first().due <= time) {
      Timer timer = pending.first();
      now = timer.due;
      timer.cancel();
      timer.action.run();
    }
    now = Math.max(now, time);
  }

  private static int compare(Timer a, Timer b) {
    return a.due != b.due ? Long.compare(a.due, b.due) : Long.compare(a.order, b.order);
  }

  /** Pending at most once, and reusable. Timers due together run in the order they were set. */
  public final class Timer {
    private final Runnable action;
    private long due = NEVER;
    private long order;

    private Timer(Runnable action) {
      this.action = action;
    }

    public void at(long time) {
      cancel();
      if (time != NEVER) {
        due = Math.max(time, now);
        order = timersSet++;
        pending.add(this);
      }
    }

    public void after(long nanos) {
      at(nanos >= NEVER - now ? NEVER : now + nanos);
    }

    public void cancel() {
      if (isPending()) {
        pending.remove(this);
        due = NEVER;
      }
    }

    public boolean isPending() {
      return due != NEVER;
    }
  }
}
