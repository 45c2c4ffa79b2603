package org.frsim.core.rules;

import java.util.Locale;

/** Something that firmware must not do. Enums implement it; the constant gives the rule's name. */
public interface Rule {
  /** The constant's name, such as {@code ACCESS_WIDTH}. */
  String name();

  /** What is forbidden, in a phrase. */
  String summary();

  /** The name that users see, such as {@code access-width}. */
  default String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
