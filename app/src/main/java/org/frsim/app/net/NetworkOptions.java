package org.frsim.app.net;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;

/** The network: the options. */
public final class NetworkOptions implements Feature {
  @Override
  public List<Option> options() {
    return List.of();
  }
}
