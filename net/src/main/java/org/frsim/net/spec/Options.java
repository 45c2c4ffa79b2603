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

/** The comma-separated options after a network's kind. Whatever nobody takes is an error. */
final class Options {
  private static final Pattern OPTION = Pattern.compile("([A-Za-z]+)(?:=(.*))?", Pattern.DOTALL);

  private final Map<String, List<String>> values = new LinkedHashMap<>();
  private final List<String> known = new ArrayList<>();

  Options(List<String> texts) {
    for (String text : texts) {
      Matcher parts = OPTION.matcher(text.strip().toLowerCase(Locale.ROOT));
      if (!parts.matches()) {
        throw new NetException("'" + text + "' is not an option");
      }
      values
          .computeIfAbsent(parts.group(1), name -> new ArrayList<>())
          .add(Objects.requireNonNullElse(parts.group(2), ""));
    }
  }

  List<String> all(String name) {
    known.add(name);
    return Objects.requireNonNullElse(values.remove(name), List.of());
  }

  Optional<String> one(String name) {
    List<String> given = all(name);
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
        Values.share(one("loss").orElse("0")),
        Values.share(one("corrupt").orElse("0")),
        Values.nanos(one("delay").orElse("0s")),
        Values.nanos(one("jitter").orElse("0s")),
        Values.seed(one("seed").orElse("0")));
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
