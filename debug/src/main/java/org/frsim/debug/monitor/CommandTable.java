package org.frsim.debug.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;

/** Commands, found by name or by any unique prefix. */
final class CommandTable {
  private static final Pattern NAME = Pattern.compile("[A-Za-z][\\w-]*");

  private final List<MonitorCommand> commands = new ArrayList<>();
  private final String prefix;

  /** The prefix is the command that these are subcommands of, with its space. */
  CommandTable(String prefix) {
    this.prefix = prefix;
  }

  void add(MonitorCommand command) {
    commands.add(command);
  }

  void add(String names, String usage, String help, Consumer<String> action) {
    add(MonitorCommand.of(names, usage, help, action));
  }

  List<String> names() {
    return commands.stream().map(MonitorCommand::name).toList();
  }

  /** Returns the command's full name. */
  String execute(String line) {
    Matcher name = NAME.matcher(line);
    MonitorCommand command = find(name.lookingAt() ? name.group() : line);
    command.action().accept(line.substring(name.end()).strip());
    return command.name();
  }

  List<String> help(String topic) {
    return (topic.isEmpty() ? commands : List.of(find(topic)))
        .stream()
            .map(
                command ->
                    String.format(
                        "%-38s %s",
                        prefix + String.join(", ", command.names()) + " " + command.usage(),
                        command.help()))
            .toList();
  }

  private MonitorCommand find(String typed) {
    String word = typed.toLowerCase(Locale.ROOT);
    List<MonitorCommand> found = new ArrayList<>();
    for (MonitorCommand command : commands) {
      if (command.names().contains(word)) {
        return command;
      } else if (command.name().startsWith(word)) {
        found.add(command);
      }
    }
    if (found.isEmpty()) {
      throw new DebugException("Undefined " + prefix + "command: \"" + typed + "\". Try \"help\".");
    } else if (found.size() > 1) {
      List<String> names = found.stream().map(MonitorCommand::name).toList();
      throw new DebugException(
          "Ambiguous " + prefix + "command \"" + typed + "\": " + String.join(", ", names) + ".");
    }
    return found.get(0);
  }
}
