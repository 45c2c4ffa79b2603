package org.frsim.app.lan;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.Run;

/** The option that traces the packet filter. */
public final class FilterTraceOptions implements Feature {
  private final Option trace =
      Option.flag(
          "--trace-filter", "Say on stderr what passed or dropped each incoming frame, and why.");

  @Override
  public List<Option> options() {
    return List.of(trace);
  }

  @Override
  public void attach(Run run) {
    if (trace.isSet() && !FilterTrace.attach(run)) {
      throw trace.wrong("this board has no LAN controller");
    }
  }
}
