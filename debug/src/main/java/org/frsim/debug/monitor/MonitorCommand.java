package org.frsim.debug.monitor;

import java.util.List;
import java.util.function.Consumer;

/**
 * One of the monitor's commands.
 *
 * @param names its name, then abbreviations that win even where they are ambiguous
 * @param usage its arguments, for the help
 * @param action takes the text after the name
 */
public record MonitorCommand(
    List<String> names, String usage, String help, Consumer<String> action) {
  /** The names are separated by spaces. */
  public static MonitorCommand of(
      String names, String usage, String help, Consumer<String> action) {
    return new MonitorCommand(List.of(names.split(" ")), usage, help, action);
  }

  String name() {
    return names.get(0);
  }
}
