package org.frsim.app.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Parses a well-formed command line with unabbreviated options, without loading {@link Parser},
 * which takes longer than a short program runs. Anything else is left to the parser.
 */
public final class QuickParser {
  private QuickParser() {}

  /**
   * Fills in the command's options and returns its operands, or returns null. The first argument is
   * the command's name.
   */
  public static @Nullable List<String> read(Command command, String[] arguments) {
    Map<String, Option> options = new HashMap<>();
    for (Option option : command.options()) {
      options.put(option.name, option);
    }
    List<String> operands = new ArrayList<>();
    int next = 1;
    while (next < arguments.length) {
      String argument = arguments[next++];
      Option option = options.get(argument);
      if (isValue(argument)) {
        operands.add(argument);
      } else if (option != null && option.label == null) {
        option.values.add("");
      } else if (option != null && next < arguments.length && isValue(arguments[next])) {
        option.values.add(arguments[next++]);
      } else {
        return null;
      }
    }
    Command.Usage usage = command.usage();
    return operands.size() >= usage.fewest() && operands.size() <= usage.most() ? operands : null;
  }

  private static boolean isValue(String argument) {
    return !argument.startsWith("-");
  }
}
