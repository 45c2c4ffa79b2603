package org.frsim.core;

/**
 * Why {@link Machine#run} returned.
 *
 * @param status the firmware's exit status, for {@link Reason#EXITED}
 * @param message the cause in words, where the reason alone does not give it
 */
public record Stop(Reason reason, int pc, int status, String message) {
  /** The kinds of stop. */
  public enum Reason {
    TIME_LIMIT,
    INSTRUCTION_LIMIT,
    /** The board is idle until outside input comes, and the run had no time limit. */
    WAITING,
    /** {@link Machine#pause} was called. */
    PAUSED,
    BREAKPOINT,
    /** The firmware has exited. The machine stays stopped until a reset. */
    EXITED,
    CRASHED,
    /** A rule was broken while the checker is strict. */
    RULE_BROKEN,
    /** The CPU has hung, in a branch to itself or a standby that nothing can end. */
    STUCK
  }
}
