package org.frsim.devices.lan;

import java.util.ArrayList;
import java.util.List;

/** The things that an L3/L4 record can compare. Sets of them are masks of {@link #bit}s. */
enum Criterion {
  VERSION(0, "IP version"),
  PROTOCOL(1, "protocol"),
  SOURCE_ADDRESS(2, "source address"),
  DESTINATION_ADDRESS(3, "destination address"),
  SOURCE_PORT(4, "source port"),
  DESTINATION_PORT(5, "destination port"),
  ICMP_TYPE(6, "ICMP type"),
  ACK_FLAG(7, "ACK flag");

  final int bit;
  private final String words;

  Criterion(int number, String words) {
    this.bit = 1 << number;
    this.words = words;
  }

  int bitIf(boolean condition) {
    return condition ? bit : 0;
  }

  static String describe(int criteria) {
    List<String> names = new ArrayList<>();
    for (Criterion criterion : values()) {
      if ((criteria & criterion.bit) != 0) {
        names.add(criterion.words);
      }
    }
    return String.join(", ", names);
  }
}
