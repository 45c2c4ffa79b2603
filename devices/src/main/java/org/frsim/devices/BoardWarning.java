package org.frsim.devices;

import org.frsim.core.rules.Rule;

/** Mistakes in how firmware fits its board. They are reported like rules, on every chip. */
public enum BoardWarning implements Rule {
  LINE_MISMATCH("a UART whose speed or format differs from its line's");

  private final String summary;

  BoardWarning(String summary) {
    this.summary = summary;
  }

  @Override
  public String summary() {
    return summary;
  }
}
