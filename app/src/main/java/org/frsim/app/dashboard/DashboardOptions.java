package org.frsim.app.dashboard;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.Run;
import org.frsim.app.run.Setup;
import org.frsim.support.Text;

/** The option that starts the dashboard. */
public final class DashboardOptions implements Feature {

  private final Option web =
      Option.value(
          "--web",
          "PORT",
          "Serve the dashboard; 0 takes any free port. The web demo has it unless given 'off'.");

  @Override
  public List<Option> options() {
    return List.of(web);
  }

  @Override
  public void configure(Setup setup) {
    if (!web.text("off").equals("off")) {
      setup.allowNoImage();
    }
  }

  @Override
  public void attach(Run run) {
    OptionalInt preset = run.setup().presets().dashboardPort();
    if (web.isSet() ? !web.text().equals("off") : preset.isPresent()) {
      int port = web.isSet() ? web.port() : preset.getAsInt();
      try {
        Dashboard.open(run, port, /* anyPortWillDo= */ preset.isPresent());
      } catch (IOException e) {
        throw web.wrong("cannot listen on 127.0.0.1:" + port + ": " + Text.cause(e));
      }
    }
  }
}
