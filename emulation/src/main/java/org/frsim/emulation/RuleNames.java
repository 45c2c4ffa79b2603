package org.frsim.emulation;

import java.util.List;
import java.util.Locale;
import org.frsim.core.rules.Rule;
import org.frsim.devices.chips.Chips;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** The names of the chip's rules. */
final class RuleNames {
  private RuleNames() {}

  /** The rule's name as the checker knows it. */
  static String checkedName(String name) {
    List<String> names = Chips.ALL_RULES.stream().map(Rule::id).toList();
    String wanted = name.strip().toLowerCase(Locale.ROOT);
    if (!names.contains(wanted)) {
      throw new UsageException("no rule is named '" + name + "'" + Text.suggestion(wanted, names));
    }
    return wanted;
  }
}
