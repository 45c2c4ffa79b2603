package org.frsim.core.cpu;

import java.util.List;
import org.frsim.core.isa.Instruction;

/**
 * What instructions cost beyond Appendix E: interlocks, cache misses and bus waits. The interpreter
 * reports each instruction as it runs. Compiled code reports a whole {@link Path} afterwards, so a
 * model must not look at the CPU's registers or at board time.
 */
public interface Timing {
  /** A data access whose address is not known until it is made. */
  record DataAccess(int size, boolean write) {}

  /** An instruction, with those of its accesses that {@link #accessed} is not told of. */
  record Executed(int pc, int word, List<DataAccess> accesses) {}

  /** Instructions that compiled code runs in a fixed order, branches included. */
  interface Path {
    /** The most data accesses that a path may make. */
    int MAX_ACCESSES = 32;

    /** They have run, making accesses at these addresses. Returns the cycles that all this adds. */
    int retired(int[] addresses);
  }

  /** The instruction or exception entry under way made this data access. */
  void accessed(int address, int size, boolean write);

  /**
   * An instruction has finished. A jump shows as a {@code pc} that does not follow the last one.
   *
   * @param word its first word, for {@link Instruction#decode}
   * @return the cycles, 0 or more, that its fetch, interlock and data accesses add
   */
  int retired(int pc, int word);

  /**
   * Returns a path that is equivalent to the calls of {@link #accessed} and {@link #retired} for
   * these instructions. Any thread may call this, but the path is used only on the board's thread.
   */
  Path pathOf(List<Executed> instructions);

  /** An interrupt or step trap has been entered. Returns the cycles that its accesses add. */
  int enteredInterrupt();

  /**
   * A bound on the cycles that one data access, or the fetch of one instruction with its interlock,
   * can add under the present settings. The JIT stops this far short of events, so a tight bound is
   * faster. When it grows, call {@code Machine.endSlice}.
   */
  int worstStall();

  /** An iteration of a loop starts here, about which {@link #repeatableIterations} may be asked. */
  default void startIteration() {}

  /**
   * How many more times the calls since {@link #startIteration} could be made again, each time at
   * the same cost. 0 is always a safe answer, but then wait loops are not skipped.
   */
  default long repeatableIterations() {
    return 0;
  }

  /**
   * Stands for making those calls again, at most as often as {@link #repeatableIterations} said.
   */
  default void repeatIteration(long times) {}
}
