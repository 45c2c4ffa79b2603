package org.frsim.app.parts;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.Run;

/** The parts around the chip: the options. */
public final class PartsOptions implements Feature {
  private final Option hostInterface =
      Option.value(
          "--host-if",
          "PORT",
          "Put the host's side of the External IF, and the pins, on a loopback TCP port.");

  @Override
  public List<Option> options() {
    return List.of(hostInterface);
  }

  @Override
  public void attach(Run run) {
    if (hostInterface.isSet()) {
      HostSocket.open(run, hostInterface);
    }
  }
}
