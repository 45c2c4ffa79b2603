package org.frsim.support;

import java.util.concurrent.ThreadFactory;

/** The work of a background thread, which does not keep the program from ending. */
@FunctionalInterface
public interface Daemon {
  void run() throws InterruptedException;

  /** Starts the work on a thread named {@code frsim-NAME}. An interrupt ends it quietly. */
  static Thread start(String name, Daemon work) {
    Thread thread =
        threads(name)
            .newThread(
                () -> {
                  try {
                    work.run();
                  } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                  }
                });
    thread.start();
    return thread;
  }

  /** Makes such threads, for an executor. */
  static ThreadFactory threads(String name) {
    // A class rather than a lambda, which would add to every run's start-up time.
    return new ThreadFactory() {
      @Override
      public Thread newThread(Runnable work) {
        Thread thread = new Thread(work, "frsim-" + name);
        thread.setDaemon(true);
        return thread;
      }
    };
  }
}
