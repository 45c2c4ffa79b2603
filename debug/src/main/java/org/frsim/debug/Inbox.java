package org.frsim.debug;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Work that other threads hand to the board's thread, which does it even while the board runs. */
public final class Inbox {
  private static final int CAPACITY = 1024;
  private static final long POLL_MILLIS = 50;

  private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>(CAPACITY);
  private final RunControl control;

  Inbox(RunControl control) {
    this.control = control;
  }

  /** Any thread may call it. The task runs with the machine between two instructions. */
  public <T> CompletableFuture<T> submit(Supplier<T> task) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Runnable work =
        () -> {
          try {
            result.complete(task.get());
          } catch (RuntimeException e) {
            result.completeExceptionally(e);
          }
        };
    if (!tasks.offer(work)) {
      result.completeExceptionally(new DebugException("Too many requests are waiting."));
    }
    control.pause();
    return result;
  }

  /** Makes {@link #awaitOne} return now. Any thread may call it. */
  public void nudge() {
    tasks.offer(() -> {});
  }

  /** For the board's thread while the board is halted: waits briefly for one task and runs it. */
  public void awaitOne() throws InterruptedException {
    Runnable task = tasks.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
    if (task != null) {
      task.run();
    }
  }

  /** For the board's thread: does the tasks that are waiting. */
  public void drain() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
    }
  }
}
