package org.frsim.app.parts;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;

/** The parts around the chip: the options. */
public final class PartsOptions implements Feature {
  @Override
  public List<Option> options() {
    return List.of();
  }
}
