package org.frsim.app.run;

import java.io.IOException;
import org.frsim.emulation.StopEvent;

/** Decides when the emulation runs, as a debugger does. */
@FunctionalInterface
public interface Driver {
  /** Returns the stop that ends the run. A pause or a breakpoint there gives exit status 0. */
  StopEvent drive() throws IOException;
}
