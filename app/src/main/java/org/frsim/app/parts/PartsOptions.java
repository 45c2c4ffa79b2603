package org.frsim.app.parts;

import java.util.List;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.Run;
import org.frsim.devices.connector.AnalogConnector;

/** The options for the host interface and the analogue inputs. */
public final class PartsOptions implements Feature {
  private final Option hostInterface =
      Option.value(
          "--host-if",
          "PORT",
          "Put the host's side of the External IF, and the pins, on a loopback TCP port.");
  private final Option analog =
      Option.value(
          "--analog",
          "INPUT=LEVEL",
          "Set an analogue input, as in AN9=2.5V, AN9=300mV or AN9=512. Can be repeated.");

  @Override
  public List<Option> options() {
    return List.of(hostInterface, analog);
  }

  @Override
  public void attach(Run run) {
    if (hostInterface.isSet()) {
      HostSocket.open(run, hostInterface);
    }
    for (String setting : analog.texts()) {
      setAnalogInput(run, setting);
    }
  }

  private void setAnalogInput(Run run, String setting) {
    AnalogConnector inputs = run.board().connectors().analog();
    if (inputs == null) {
      throw analog.wrong("the board has no analogue inputs");
    }
    int equals = setting.indexOf('=');
    if (equals < 0) {
      throw analog.wrong("expected INPUT=LEVEL, such as AN9=2.5V");
    }
    try {
      inputs.set(setting.substring(0, equals), setting.substring(equals + 1));
    } catch (IllegalArgumentException e) {
      throw analog.wrong(String.valueOf(e.getMessage()));
    }
  }
}
