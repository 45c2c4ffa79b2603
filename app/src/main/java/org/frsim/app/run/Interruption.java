package org.frsim.app.run;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Brings a run to an orderly end when Ctrl-C or another signal ends the process. */
final class Interruption extends Thread {
  private static final int PATIENCE_MILLIS = 10_000;
  private static final int BLOCKED_PATIENCE_MILLIS = 200;
  private static final int LOOK_MILLIS = 20;

  private final Run run;
  private final CountDownLatch finished = new CountDownLatch(1);

  private Interruption(Run run) {
    super("frsim-interruption");
    this.run = run;
  }

  static Interruption watch(Run run) {
    Interruption hook = new Interruption(run);
    if (run.console().isProcess()) {
      Runtime.getRuntime().addShutdownHook(hook);
    }
    return hook;
  }

  void runFinished() {
    finished.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(this);
    } catch (IllegalStateException shuttingDown) {
      // The JVM is already shutting down, so the hook cannot be removed.
    }
  }

  @Override
  public void run() {
    run.interrupt();
    try {
      int waited = 0;
      while (!finished.await(LOOK_MILLIS, TimeUnit.MILLISECONDS)) {
        waited += LOOK_MILLIS;
        if (waited >= (run.isBlocked() ? BLOCKED_PATIENCE_MILLIS : PATIENCE_MILLIS)) {
          break;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    run.close();
  }
}
