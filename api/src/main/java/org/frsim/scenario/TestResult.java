package org.frsim.scenario;

/**
 * How one test file ended.
 *
 * @param failure printable text, which is empty if it passed
 * @param output printable text with the end of what each terminal printed
 */
public record TestResult(
    String file, String failure, String output, long hostNanos, long instructions, long cycles) {
  public boolean passed() {
    return failure.isEmpty();
  }
}
