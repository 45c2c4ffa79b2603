package org.frsim.app.run;

import org.frsim.core.Machine;
import org.frsim.core.Stop;

/** Moves board time on, with the contract of {@link Machine#run} for the run's first board. */
@FunctionalInterface
public interface Runner {
  Stop run(long untilTick, long untilInstructions);
}
