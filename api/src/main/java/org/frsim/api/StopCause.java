package org.frsim.api;

/** Why a board last stopped running. */
public interface StopCause {
  /** The kinds of cause. A release may add more. */
  enum Reason {
    /** What the method waited for has happened, or the time that it was to run has passed. */
    DONE,
    /** The time-out passed first. */
    TIMED_OUT,
    /** A limit of {@code frsim test} was reached. */
    LIMIT,
    EXITED,
    CRASHED,
    /** A strict board broke one of its chip's rules. */
    RULE_BROKEN,
    /** The firmware is in a loop or a standby that nothing can end. */
    HUNG
  }

  Reason reason();

  /** The name of the board that stopped, which on a network may be another one. */
  String board();

  /** Where that board stands. */
  int pc();

  /** The firmware's status after {@link Reason#EXITED}, and otherwise 0. */
  int exitStatus();

  /** The cause in words, for a person to read. */
  String message();
}
