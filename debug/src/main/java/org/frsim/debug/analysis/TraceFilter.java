package org.frsim.debug.analysis;

import java.util.List;
import java.util.Set;
import org.frsim.core.time.Scheduler;
import org.frsim.images.debuginfo.Range;

/**
 * What a trace shows.
 *
 * @param code where the PC must be; anywhere if there are none
 * @param collapseLoops whether the middle iterations of a loop are counted and not listed
 * @param untilTick the first tick that is left out, or {@link Scheduler#NEVER}
 */
public record TraceFilter(
    Set<Kind> kinds,
    List<Range> code,
    DeviceFilter devices,
    long fromTick,
    long untilTick,
    boolean collapseLoops) {
  /** The kinds of line. */
  public enum Kind {
    INSTRUCTIONS,
    DEVICES,
    INTERRUPTS
  }

  boolean shows(Kind kind, int pc, long tick) {
    if (tick < fromTick || tick >= untilTick || !kinds.contains(kind)) {
      return false;
    }
    for (Range range : code) {
      if (range.contains(pc)) {
        return true;
      }
    }
    return code.isEmpty();
  }
}
