package org.frsim.app.dashboard;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.frsim.support.Daemon;

/** Tells from their polling which pages are open. Any thread may use it. */
final class OpenPages implements AutoCloseable {
  /** After this long, a page that has not said goodbye has crashed or lost its connection. */
  private static final long LOST_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** Long enough for a page to be reloaded. */
  private static final long ALL_GONE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private static final long CHECK_MILLIS = 500;

  private final Map<String, Long> lastSeen = new ConcurrentHashMap<>();
  private final Consumer<String> onGone;
  private final Thread watcher = Daemon.start("dashboard-pages", this::watch);
  private volatile long allGoneAt = System.nanoTime();

  OpenPages(Consumer<String> onGone) {
    this.onGone = onGone;
  }

  /** A caller with no page id is a script, which is never reported as gone. */
  void seen(String page) {
    allGoneAt = System.nanoTime() + ALL_GONE_NANOS;
    if (!page.isEmpty()) {
      lastSeen.put(page, System.nanoTime());
    }
  }

  void closed(String page) {
    lastSeen.remove(page);
    onGone.accept(page);
  }

  boolean anyRecently() {
    return System.nanoTime() - allGoneAt < 0;
  }

  @Override
  public void close() {
    watcher.interrupt();
  }

  private void watch() throws InterruptedException {
    while (true) {
      Thread.sleep(CHECK_MILLIS);
      lastSeen.forEach(
          (page, nanos) -> {
            if (System.nanoTime() - nanos > LOST_NANOS) {
              closed(page);
            }
          });
    }
  }
}
