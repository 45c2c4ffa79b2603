package org.frsim.app.dashboard;

import java.io.IOException;
import java.util.List;
import org.frsim.api.internal.Text;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.Run;
import org.frsim.app.run.Setup;

/** The dashboard: the options. */
public final class DashboardOptions implements Feature {
  private static final int DEMO_PORT = 8403;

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
    boolean isWebDemo = run.setup().demo().equals("web");
    boolean hasOneBoard = run.boards().size() == 1;
    if (web.isSet() ? !web.text().equals("off") : isWebDemo && hasOneBoard) {
      if (!hasOneBoard) {
        throw web.wrong("it works on one board, and the board file has several");
      }
      int port = web.isSet() ? web.port() : DEMO_PORT;
      try {
        Dashboard.open(run, port, isWebDemo);
      } catch (IOException e) {
        throw web.wrong("cannot listen on 127.0.0.1:" + port + ": " + Text.cause(e));
      }
    }
  }
}
