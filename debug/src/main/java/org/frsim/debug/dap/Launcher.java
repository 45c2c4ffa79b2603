package org.frsim.debug.dap;

import java.io.OutputStream;
import java.util.Map;
import java.util.function.Consumer;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;

/** Builds the run that an editor's {@code launch} request describes. */
@FunctionalInterface
public interface Launcher {
  /**
   * One launch.
   *
   * @param configuration the request's arguments, as strings, numbers, booleans, lists and maps
   * @param out the run's standard output, which the editor shows
   * @param err the run's standard error, which the editor shows
   * @param driver debugs the run, and returns when the run is to end
   */
  record Launch(
      Map<String, Object> configuration,
      OutputStream out,
      OutputStream err,
      Consumer<Debugger> driver) {}

  /**
   * Builds the run, hands it to the driver, and closes it.
   *
   * @return the run's exit status
   * @throws DebugException if the run cannot be built
   */
  int run(Launch launch);
}
