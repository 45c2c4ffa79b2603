package org.frsim.app;

import java.util.ArrayList;
import java.util.List;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.FileClashes;
import org.frsim.app.cli.Option;
import org.frsim.app.run.Session;
import org.frsim.app.run.Setup;

/** {@code frsim demo}: runs a built-in firmware. */
final class DemoCommand implements Command {
  private static final String DEFAULT = "web";

  private final Console console;
  private final Session session;
  private final Option list = Option.flag("--list", "Name the demos.");

  DemoCommand(Console console) {
    this.console = console;
    session = new Session(console, Features.all());
  }

  @Override
  public Usage usage() {
    return new Usage("Run a built-in firmware.", "NAME", "Default: " + DEFAULT + ".", 0, 1);
  }

  @Override
  public List<Option> options() {
    List<Option> options = new ArrayList<>(session.options());
    options.add(0, list);
    return options;
  }

  @Override
  public int execute(List<String> operands) {
    if (list.isSet()) {
      Demos.names().forEach(console::print);
      return 0;
    }
    FileClashes.refuse(options(), List.of());
    String name = operands.isEmpty() ? DEFAULT : operands.get(0);
    Setup setup = new Setup(Demos.presets(name));
    setup.builder().image(name + ".elf", Demos.read(name));
    return session.execute(setup);
  }
}
