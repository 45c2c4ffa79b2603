package org.frsim.net.spec;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.net.Faults;
import org.frsim.net.NetException;

/** The comma-separated options after a network's kind. An option that is never read is an error. */
final class Options {
  private static final Pattern OPTION = Pattern.compile("([A-Za-z]+)(?:=(.*))?", Pattern.DOTALL);

  private final Map<String, List<String>> values = new LinkedHashMap<>();
  private final List<String> known = new ArrayList<>();

  Options(List<String> texts) {
    for (String text : texts) {
      Matcher parts = OPTION.matcher(text.strip());
      if (!parts.matches()) {
        throw new NetException("'" + text + "' is not an option");
      }
      values
          .computeIfAbsent(parts.group(1).toLowerCase(Locale.ROOT), name -> new ArrayList<>())
          .add(Objects.requireNonNullElse(parts.group(2), ""));
    }
  }

  /** Every value given for the option, in lower case. */
  List<String> all(String name) {
    return take(name).stream().map(value -> value.toLowerCase(Locale.ROOT)).toList();
  }

  /** The option's value, in lower case. */
  Optional<String> one(String name) {
    return atMostOne(name, all(name));
  }

  /** The value of an option that names a file, in its original case. */
  Optional<String> fileName(String name) {
    Optional<String> value = atMostOne(name, take(name));
    if (value.isPresent() && value.get().isEmpty()) {
      throw new NetException("'" + name + "' needs a name after '='");
    }
    return value;
  }

  private List<String> take(String name) {
    known.add(name);
    return Objects.requireNonNullElse(values.remove(name), List.of());
  }

  private static Optional<String> atMostOne(String name, List<String> given) {
    if (given.size() > 1) {
      throw new NetException("'" + name + "' is given twice");
    }
    return given.stream().findFirst();
  }

  boolean flag(String name) {
    Optional<String> value = one(name);
    if (!value.orElse("").isEmpty()) {
      throw new NetException("'" + name + "' takes no value; leave it out to turn it off");
    }
    return value.isPresent();
  }

  Faults faults() {
    return new Faults(
        OptionValues.share(one("loss").orElse("0")),
        OptionValues.share(one("corrupt").orElse("0")),
        OptionValues.nanos(one("delay").orElse("0s")),
        OptionValues.nanos(one("jitter").orElse("0s")),
        OptionValues.seed(one("seed").orElse("0")));
  }

  void finish() {
    if (!values.isEmpty()) {
      throw new NetException(
          "unknown option '"
              + values.keySet().iterator().next()
              + "'; here there are "
              + String.join(", ", known));
    }
  }
}
