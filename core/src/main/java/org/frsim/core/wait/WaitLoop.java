package org.frsim.core.wait;

import java.util.Arrays;

/** A loop that may be waiting, and what earlier tries to skip it have shown. */
public final class WaitLoop {
  private final int head;

  /** The slopes that its inputs had, by variable. They are guesses, which each try checks. */
  final Slope[] slopes = new Slope[LoopVariables.COUNT];

  /** The instructions in its longest known iteration. A try gives up after this many. */
  int length;

  /** What skipping has saved less what the tries have cost, in compiled instructions. */
  long credit;

  /** The cycles up to which the last skip has shown that no further one is possible. */
  long restFrom;

  long restUntil;

  /** The tries in a row in which the timing model could not repeat it for long enough. */
  int unsteadyTries;

  /** How often it has been given up because it did not pay. */
  int disappointments;

  /** How many more samples may find it before it gets another chance. */
  int samplesToIgnore;

  WaitLoop(int head, int length) {
    this.head = head;
    this.length = length;
    Arrays.fill(slopes, Slope.NONE);
  }

  /** The address at which its iterations start. */
  public int head() {
    return head;
  }

  /** False once stopping at its head has cost more time than skipping has saved. */
  public boolean isWorthStopping() {
    return credit >= 0;
  }
}
