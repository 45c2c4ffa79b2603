package org.frsim.app.debug;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;

/** Debuggers, snapshots and recordings: the options. */
public final class DebugOptions implements Feature {
  @Override
  public List<Option> options() {
    return List.of();
  }
}
