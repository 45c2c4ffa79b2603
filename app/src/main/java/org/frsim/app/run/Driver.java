package org.frsim.app.run;

import java.io.IOException;
import org.frsim.core.Stop;

/** Decides when the board runs, as a debugger does. It calls {@link Run#advance}. */
@FunctionalInterface
public interface Driver {
  /** Returns the stop that ends the run. A pause or a breakpoint there gives exit status 0. */
  Stop drive(Run run) throws IOException;
}
