package org.frsim.app.web;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;

/** The dashboard: the options. */
public final class DashboardOptions implements Feature {
  @Override
  public List<Option> options() {
    return List.of();
  }
}
