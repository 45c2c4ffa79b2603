package org.frsim.app.debug;

import org.frsim.app.cli.Console;
import org.jline.utils.Signals;

/**
 * An editor that has started frsim sends it a signal when the session is over. The JVM would then
 * exit with status 130 or 143, which the editor reports as a failure.
 */
public final class EditorSignals {
  private EditorSignals() {}

  /** From now on, SIGINT and SIGTERM run this action instead of ending the process. */
  public static void onSignal(Console console, Runnable action) {
    if (console.isProcess()) {
      Signals.register("INT", action);
      Signals.register("TERM", action);
    }
  }
}
