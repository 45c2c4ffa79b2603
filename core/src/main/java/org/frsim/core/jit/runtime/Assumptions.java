package org.frsim.core.jit.runtime;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.PageTables;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.cpu.Timing;
import org.jspecify.annotations.Nullable;

/**
 * What compiled code takes as constant. When any of it changes, all compiled code is dropped.
 *
 * @param words the guest memory
 * @param flat whether loads may index the guest memory by address, with no table
 * @param usesWriteFloor whether stores may too, if they are not below {@link JitState#writeFloor}
 * @param worstStall the timing model's bound, or 0 with no model
 */
@SuppressWarnings("ArrayRecordComponent") // The arrays' identity is what matters.
public record Assumptions(
    int[] words,
    int[] readTable,
    int[] writeTable,
    boolean flat,
    boolean usesWriteFloor,
    @Nullable Timing timing,
    int worstStall,
    @Nullable ExecutionCounts counts) {

  /** Whether a timing model or coverage must be told of each instruction that runs. */
  public boolean isObserved() {
    return timing != null || counts != null;
  }

  public boolean matches(Bus bus) {
    PageTables tables = bus.tables();
    return words == bus.words()
        && readTable == tables.read()
        && writeTable == tables.write()
        && flat == tables.isFlat();
  }
}
