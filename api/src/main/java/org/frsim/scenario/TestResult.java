package org.frsim.scenario;

/**
 * How one test file ended.
 *
 * @param failure printable text, which is empty if it passed
 */
public record TestResult(
    String file, String failure, long hostNanos, long instructions, long cycles) {
  public boolean passed() {
    return failure.isEmpty();
  }
}
