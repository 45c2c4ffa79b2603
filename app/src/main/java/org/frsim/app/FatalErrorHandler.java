package org.frsim.app;

import org.frsim.app.cli.Console;
import org.frsim.app.run.ExitStatus;
import org.frsim.support.Text;

/**
 * Ends the program with one line when any thread meets a fault in frsim or runs out of memory. The
 * other threads might otherwise wait for that one for ever.
 */
final class FatalErrorHandler implements Thread.UncaughtExceptionHandler {
  private final Console console;

  FatalErrorHandler(Console console) {
    this.console = console;
  }

  @Override
  public void uncaughtException(Thread thread, Throwable fault) {
    try {
      console.say(Text.fault(fault));
    } finally {
      // This waits for the shutdown hooks, which finish files, so a hook must not call it.
      if (!isShuttingDown()) {
        System.exit(ExitStatus.INTERNAL_ERROR);
      }
    }
  }

  private static boolean isShuttingDown() {
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException shuttingDown) {
      return true;
    }
  }
}
