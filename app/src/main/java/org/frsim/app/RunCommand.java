package org.frsim.app;

import java.util.List;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.FileClashes;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Feature;
import org.frsim.app.run.Presets;
import org.frsim.app.run.Session;
import org.frsim.app.run.Setup;

/** {@code frsim run}, and {@code frsim debug}, which is the same with the monitor attached. */
final class RunCommand implements Command {
  static final String ABOUT_IMAGE =
      "An ELF, Softune .abs, S-record or Intel HEX file, or FILE@ADDRESS for raw bytes.";

  private final String summary;
  private final Session session;

  RunCommand(Console console, String summary, List<Feature> features) {
    this.summary = summary;
    session = new Session(console, features);
  }

  @Override
  public Usage usage() {
    return new Usage(summary, "IMAGE", ABOUT_IMAGE, 0, Integer.MAX_VALUE);
  }

  @Override
  public List<Option> options() {
    return session.options();
  }

  @Override
  public int execute(List<String> operands) {
    FileClashes.refuse(options(), operands);
    Setup setup = new Setup(Presets.NONE);
    for (String image : operands) {
      setup.builder().image(image);
    }
    return session.execute(setup);
  }
}
