package org.frsim.core.cpu;

import org.frsim.core.isa.Instruction;

/**
 * What instructions cost beyond Appendix E: interlocks, cache misses and bus waits. Both engines
 * make the same calls in the same order, but the JIT may make an instruction's {@link #accessed}
 * calls after all its accesses. A model must not look at the CPU's registers or at board time, and
 * is called for every instruction, so it should be quick.
 */
public interface Timing {
  /** The instruction or exception entry under way made this data access. */
  void accessed(int address, int size, boolean write);

  /**
   * An instruction has finished. A jump shows as a {@code pc} that does not follow the last one.
   *
   * @param word its first word, for {@link Instruction#decode}
   * @return the cycles, 0 or more, that its fetch, interlock and data accesses add
   */
  int retired(int pc, int word);

  /** An interrupt or step trap has been entered. Returns the cycles that its accesses add. */
  int enteredInterrupt();

  /**
   * A bound on the cycles that one data access, or one half-word of an instruction with its
   * interlock, can add under the present settings. The JIT stops this far short of events, so a
   * tight bound is faster. When it grows, call {@code Machine.endSlice}.
   */
  int worstStall();
}
