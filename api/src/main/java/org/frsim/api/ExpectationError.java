package org.frsim.api;

/** The firmware did not do what a test waited for. The message says what it did instead. */
public final class ExpectationError extends AssertionError {
  private static final long serialVersionUID = 1L;

  /** Creates the error from what was expected and what was seen. */
  public ExpectationError(String expected, String seen) {
    super("expected: " + expected + "\nseen:     " + seen.replace("\n", "\n          "));
  }
}
