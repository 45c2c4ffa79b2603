package org.frsim.emulation.board;

import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Memory;
import org.frsim.core.rules.RuleChecker;
import org.frsim.devices.ChipRule;

/** RAM that is only on the data bus. Code there still runs, with a warning; that is our choice. */
record DataRam(Memory memory, RuleChecker rules) implements BusTarget {
  @Override
  public int read(int offset, int size, Access access) {
    String detail = "code run from " + memory.name() + ", which the chip cannot fetch from";
    rules.broken(ChipRule.FETCH_FROM_DRAM, "MB91403 manual 1.5.5.2", detail);
    return memory.read(offset, size);
  }

  @Override
  public void write(int offset, int size, int value) {
    memory.write(offset, size, value);
  }
}
