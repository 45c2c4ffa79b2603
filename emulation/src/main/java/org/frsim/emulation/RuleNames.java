package org.frsim.emulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.Rule;
import org.frsim.devices.ChipRule;
import org.frsim.devices.crypto.CryptoRule;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** The names of the chip's rules. */
final class RuleNames {
  private RuleNames() {}

  /** The rule's name as the checker knows it. */
  static String checkedName(String name) {
    List<Rule> rules = new ArrayList<>(List.of(CoreRule.values()));
    rules.addAll(List.of(ChipRule.values()));
    rules.addAll(List.of(CryptoRule.values()));
    List<String> names = rules.stream().map(Rule::id).toList();
    String wanted = name.strip().toLowerCase(Locale.ROOT);
    if (!names.contains(wanted)) {
      throw new UsageException("no rule is named '" + name + "'" + Text.suggestion(wanted, names));
    }
    return wanted;
  }
}
