package org.frsim.debug;

/** How far one command moves the machine, forwards or backwards. */
public enum StepKind {
  INSTRUCTION,
  /** One instruction, where a call or trap counts as one with all that it runs. */
  INSTRUCTION_OVER,
  /** To the next source line, into any function that has lines. */
  LINE,
  LINE_OVER,
  /** Until the function returns; backwards, to the call of it. */
  OUT,
  CONTINUE;

  boolean isOverCalls() {
    return this == INSTRUCTION_OVER || this == LINE_OVER;
  }

  boolean isByLine() {
    return this == LINE || this == LINE_OVER;
  }
}
