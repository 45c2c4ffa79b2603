package org.frsim.app.run;

import java.util.List;
import org.frsim.app.cli.Option;

/** The options that end a run early. */
public final class Limits {
  private final Option instructions =
      Option.value("--max-instructions", "N", "Stop after this many instructions since power-on.");
  private final Option time =
      Option.value("--max-time", "TIME", "Stop at this board time, such as 2.5s or 100ms.");

  public List<Option> options() {
    return List.of(instructions, time);
  }

  public boolean isSet() {
    return instructions.isSet() || time.isSet();
  }

  public long instructions() {
    return instructions.isSet() ? instructions.number(0, Long.MAX_VALUE) : Long.MAX_VALUE;
  }

  /** {@link Long#MAX_VALUE} if there is no limit. */
  public long nanos() {
    return time.isSet() ? time.duration().toNanos() : Long.MAX_VALUE;
  }
}
