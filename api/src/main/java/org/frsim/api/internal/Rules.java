package org.frsim.api.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.frsim.api.FrsimException;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Rule;
import org.frsim.devices.ChipRule;
import org.frsim.devices.crypto.CryptoRule;

/** The names of the chip's rules. */
public final class Rules {
  private Rules() {}

  /** The rule's name as the checker knows it. */
  public static String checkedName(String name) {
    List<Rule> rules = new ArrayList<>(List.of(CoreRule.values()));
    rules.addAll(List.of(ChipRule.values()));
    rules.addAll(List.of(CryptoRule.values()));
    List<String> names = rules.stream().map(Rule::id).toList();
    String wanted = name.strip().toLowerCase(Locale.ROOT);
    if (!names.contains(wanted)) {
      throw new FrsimException("no rule is named '" + name + "'" + Text.suggestion(wanted, names));
    }
    return wanted;
  }
}
