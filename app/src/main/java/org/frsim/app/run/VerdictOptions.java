package org.frsim.app.run;

import java.util.List;
import org.frsim.app.cli.Option;

/** The options that judge a run by what it prints, which {@code test} shares with {@code run}. */
public final class VerdictOptions {
  private final Option passOn =
      Option.value(
          "--pass-on",
          "TEXT",
          "Pass when the firmware prints this, and fail if it never does. Can be repeated.");
  private final Option failOn =
      Option.value("--fail-on", "TEXT", "Fail when the firmware prints this. Can be repeated.");

  public List<Option> options() {
    return List.of(passOn, failOn);
  }

  boolean isSet() {
    return passOn.isSet() || failOn.isSet();
  }

  public List<String> passTexts() {
    return textsOf(passOn);
  }

  public List<String> failTexts() {
    return textsOf(failOn);
  }

  private static List<String> textsOf(Option option) {
    if (option.texts().contains("")) {
      throw option.wrong("the text is empty");
    }
    return option.texts();
  }
}
