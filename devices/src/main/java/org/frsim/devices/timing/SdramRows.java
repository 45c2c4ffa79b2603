package org.frsim.devices.timing;

import java.util.Arrays;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.devices.memory.SdramControl;

/** Which SDRAM rows are open, and what opening another costs (core manual 5.7.3.1 and 5.7.3.5). */
final class SdramRows implements Stateful {
  private static final int BANKS = 4;
  private static final int CLOSED = -1;

  private final SdramControl control;

  /** By bank: the row's address with its chip select in the low bits. */
  private final int[] open = new int[BANKS];

  private long lastOpenedAt;
  private long refreshes;

  SdramRows(SdramControl control) {
    this.control = control;
    Arrays.fill(open, CLOSED);
  }

  /** Returns the time, at or after the given one, at which the address's row is open. */
  long open(AreaCosts area, int address, long time) {
    long ready = afterRefresh(area, time);
    if (area.prechargesItself) {
      return ready + area.activate;
    }
    int columnBits = control.columnBits() + Integer.numberOfTrailingZeros(area.width);
    int bank = address >>> columnBits & ((1 << control.bankBits()) - 1);
    int row = (address & -(1 << columnBits)) | area.chipSelect;
    if (open[bank] == row) {
      return ready;
    }
    if (open[bank] != CLOSED || closeOneIfTooMany(bank)) {
      ready = Math.max(ready, Math.min(lastOpenedAt, ready) + area.rowActive) + area.precharge;
    }
    open[bank] = row;
    lastOpenedAt = ready;
    return ready + area.activate;
  }

  @Override
  public void visitState(StateVisitor state) {
    state.array("openRows", open);
    lastOpenedAt = state.i64("rowOpenedAt", lastOpenedAt);
    refreshes = state.i64("refreshes", refreshes);
  }

  /** A refresh starts each interval, closes every row and keeps accesses waiting. */
  private long afterRefresh(AreaCosts area, long time) {
    if (area.refreshInterval == 0) {
      return time;
    }
    long count = time / area.refreshInterval;
    if (count != refreshes) {
      refreshes = count;
      Arrays.fill(open, CLOSED);
    }
    return Math.max(time, count * area.refreshInterval + area.refresh);
  }

  private boolean closeOneIfTooMany(int wanted) {
    int allowed = control.openBanks() - 1;
    for (int i = 1; i < BANKS; i++) {
      int bank = (wanted + i) % BANKS;
      if (open[bank] != CLOSED && allowed-- == 0) {
        open[bank] = CLOSED;
        return true;
      }
    }
    return false;
  }
}
