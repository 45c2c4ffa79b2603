package org.frsim.system.support;

import static org.assertj.core.api.Assertions.assertThat;

/** What a program that has ended left behind. */
public record Result(String command, int status, String out, String err) {
  /** Fails the test unless the status is 0. */
  public Result check() {
    return check(0);
  }

  /** Fails the test, showing all the output, unless the status is this one. */
  public Result check(int expected) {
    assertThat(status).as("status of %s%n%s%s", command, out, err).isEqualTo(expected);
    return this;
  }
}
