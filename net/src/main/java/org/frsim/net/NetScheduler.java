package org.frsim.net;

import java.util.List;
import java.util.Queue;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A network's clock, in nanoseconds, and its timers. Only {@link #post} is thread-safe. */
public final class NetScheduler {
  public static final long NEVER = Long.MAX_VALUE;
  public static final long MILLISECOND = 1_000_000;
  public static final long SECOND = 1000 * MILLISECOND;

  private final TreeSet<Timer> pending = new TreeSet<>();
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

  /** Cancels every timer and sets the time, which may be earlier. For restoring a saved state. */
  public void reset(long time) {
    List.copyOf(pending).forEach(Timer::cancel);
    now = time;
  }

  /**
   * Hands work from a host thread to the network's. A thread waits for its job before it posts
   * another.
   */
  public void post(Runnable job) {
    posted.add(job);
    wake.run();
  }

  /** Runs each timer on the way at its own time, then what the host has posted. */
  public void advanceTo(long time) {
    runTimersUntil(time);
    // Jobs posted meanwhile wait for the next call, so that a busy peer cannot stop time advancing.
    for (int jobs = posted.size(); jobs > 0; jobs--) {
      posted.remove().run();
    }
    runTimersUntil(time);
  }

  /** Runs each timer on the way at its own time, and leaves posted work for later. */
  public void runTimersUntil(long time) {
    while (!pending.isEmpty() && pending.first().due <= time) {
      reachTime(pending.first().due);
      runNextTimer();
    }
    reachTime(time);
  }

  /** Moves time on without running anything. It must not pass {@link #nextDue}. */
  public void reachTime(long time) {
    now = Math.max(now, time);
  }

  /** Runs the first timer if it is due now. Returns whether it was. */
  public boolean runNextTimer() {
    if (nextDue() > now) {
      return false;
    }
    Timer timer = pending.first();
    timer.cancel();
    timer.action.run();
    return true;
  }

  /** A reusable one-shot timer. Timers that are due together run in the order they were set. */
  public final class Timer implements Comparable<Timer> {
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

    public long due() {
      return due;
    }

    /** Orders pending timers as they will run. */
    @Override
    public int compareTo(Timer other) {
      return due != other.due ? Long.compare(due, other.due) : Long.compare(order, other.order);
    }

    public boolean isPending() {
      return due != NEVER;
    }
  }
}
