package org.frsim.app.debug;

import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.Option;
import org.frsim.app.cli.Parser;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * Reads an editor's launch configuration as a command line. {@code program} gives the images, each
 * option is a key ({@code maxTime} or {@code max-time}), and {@code args} holds further arguments.
 */
public final class LaunchConfiguration {
  /** Keys that are not options: frsim's own, the protocol's, and those that editors pass on. */
  private static final Set<String> OTHER_KEYS =
      Set.of(
          ("program args cwd stopOnEntry stepIntoInterrupts noDebug name type request"
                  + " preLaunchTask postDebugTask presentation internalConsoleOptions debugServer"
                  + " serverReadyAction suppressMultipleSessionWarning linux osx windows")
              .split(" "));

  private final Map<String, Object> keys;

  public LaunchConfiguration(Map<String, Object> keys) {
    this.keys = keys;
  }

  /** Fills in the command's options, and returns its images. Unknown keys get a warning. */
  public List<String> applyTo(Command command, Console console) {
    Map<String, Option> options = new LinkedHashMap<>();
    command.options().forEach(option -> options.put(keyOf(option.name().substring(2)), option));
    List<String> arguments = new ArrayList<>();
    keys.forEach(
        (key, value) -> {
          Option option = options.get(keyOf(key));
          if (option != null) {
            addArguments(option, key, value, arguments);
          } else if (!OTHER_KEYS.contains(key) && !key.startsWith("_")) {
            Set<String> known = new TreeSet<>(options.keySet());
            known.addAll(OTHER_KEYS);
            console.say(
                "warning: the launch configuration's key "
                    + Text.quoted(key)
                    + " is ignored"
                    + Text.suggestion(key, known));
          }
        });
    arguments.addAll(texts("args", keys.get("args")));
    List<String> images = new ArrayList<>(texts("program", keys.get("program")));
    images.addAll(Parser.read("run", command, arguments));
    boolean bringsFirmware =
        List.of("board", "restore", "replay").stream()
            .anyMatch(key -> Objects.requireNonNull(options.get(key)).isSet());
    if (images.isEmpty() && !bringsFirmware) {
      throw new UsageException("the launch configuration needs \"program\": the image to debug");
    }
    for (String directory : texts("cwd", keys.get("cwd"))) {
      Path base = Path.of(directory);
      if (!Files.isDirectory(base)) {
        throw new UsageException("cwd: " + Text.quoted(directory) + " is not a directory");
      }
      options.values().forEach(option -> option.resolvePaths(base));
      images.replaceAll(image -> base.resolve(image).toString());
    }
    return images;
  }

  private static void addArguments(
      Option option, String key, @Nullable Object value, List<String> arguments) {
    if (!option.isFlag()) {
      texts(key, value).forEach(text -> arguments.add(option.name() + "=" + text));
    } else if (value != null && !(value instanceof Boolean)) {
      throw new UsageException("\"" + key + "\" must be true or false");
    } else if (Objects.equals(value, true)) {
      arguments.add(option.name());
    }
  }

  private static List<String> texts(String key, @Nullable Object value) {
    List<String> texts = new ArrayList<>();
    // Lua writes an empty list as an empty object.
    if (value == null || value.equals(Map.of())) {
      return texts;
    }
    for (Object each : value instanceof List<?> list ? list : List.of(value)) {
      if (each instanceof String text) {
        texts.add(text);
      } else if (each instanceof Number number && Double.isFinite(number.doubleValue())) {
        texts.add(new BigDecimal(number.toString()).stripTrailingZeros().toPlainString());
      } else {
        throw new UsageException("\"" + key + "\" must be a string, a number or a list of them");
      }
    }
    return texts;
  }

  /** {@code max-time} becomes {@code maxTime}. */
  private static String keyOf(String name) {
    return Pattern.compile("-(\\w)")
        .matcher(name)
        .replaceAll(match -> match.group(1).toUpperCase(Locale.ROOT));
  }
}
