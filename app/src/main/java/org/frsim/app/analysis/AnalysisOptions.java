package org.frsim.app.analysis;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;

/** Traces, coverage and profiles: the options. */
public final class AnalysisOptions implements Feature {
  @Override
  public List<Option> options() {
    return List.of();
  }
}
