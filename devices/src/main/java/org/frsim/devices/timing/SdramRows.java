package org.frsim.devices.timing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.jspecify.annotations.Nullable;

/** Which SDRAM rows are open, and what opening another costs (core manual 5.7.3.1 and 5.7.3.5). */
final class SdramRows implements Stateful {
  private static final int BANKS = 4;
  private static final int CLOSED = -1;

  /** By bank: the row's address with its chip select in the low bits. */
  private final int[] open = new int[BANKS];

  private long lastOpenedAt;
  private long refreshes;

  /** The addresses reached since {@link #startLog}, for as long as every one has been a hit. */
  private @Nullable List<Integer> log;

  // These serve only to avoid work, and are not saved.
  private long accesses;
  private long misses;
  private @Nullable AreaCosts lastArea;

  /** The state at the start of a wait loop's iteration. */
  @SuppressWarnings("ArrayRecordComponent") // They are never compared.
  record Saved(long accesses, int[] open, long lastOpenedAt, long refreshes) {}

  SdramRows() {
    Arrays.fill(open, CLOSED);
  }

  /** Returns the time, at or after the given one, at which the address's row is open. */
  long open(AreaCosts area, int address, long time) {
    accesses++;
    lastArea = area;
    if (isHit(area, address, time, time)) {
      if (log != null) {
        log.add(address);
      }
      return time + area.rowHit;
    }
    log = null;
    misses++;
    long ready = afterRefresh(area, time);
    if (area.prechargesItself) {
      return ready + area.activate;
    }
    int bank = bankOf(area, address);
    int row = rowOf(area, address);
    if (open[bank] == row) {
      return ready;
    }
    if (open[bank] != CLOSED || closeOneIfTooMany(area, bank)) {
      ready = Math.max(ready, Math.min(lastOpenedAt, ready) + area.rowActive) + area.precharge;
    }
    open[bank] = row;
    lastOpenedAt = ready;
    return ready + area.activate;
  }

  /** Whether an access at any time in this span would wait for nothing and change nothing here. */
  boolean isHit(AreaCosts area, int address, long from, long to) {
    return isOpen(area, address) && isBetweenRefreshes(area, from, to);
  }

  boolean isOpen(AreaCosts area, int address) {
    return open[bankOf(area, address)] == rowOf(area, address) || area.prechargesItself;
  }

  /** Whether the span lies after the last refresh that an access has seen, and before the next. */
  boolean isBetweenRefreshes(AreaCosts area, long from, long to) {
    long lastRefresh = refreshes * area.refreshInterval;
    return area.refreshInterval == 0
        || (from >= lastRefresh + area.refresh && to < lastRefresh + area.refreshInterval);
  }

  /** Counts the accesses that were not hits. */
  long misses() {
    return misses;
  }

  /** For a path that repeats remembered hits, without {@link #open}. */
  void countHits() {
    accesses++;
  }

  Saved save() {
    return new Saved(accesses, open.clone(), lastOpenedAt, refreshes);
  }

  /**
   * How often the transfers since the saved state, all between these two times, could be repeated
   * with this period before a refresh disturbs them.
   */
  long repeatableSince(Saved saved, long period, long from, long to) {
    if (accesses == saved.accesses || lastArea == null) {
      return Long.MAX_VALUE;
    }
    if (refreshes != saved.refreshes
        || !Arrays.equals(open, saved.open)
        || (lastOpenedAt != saved.lastOpenedAt && lastOpenedAt != saved.lastOpenedAt + period)) {
      return 0;
    }
    if (lastArea.refreshInterval == 0) {
      return Long.MAX_VALUE;
    }
    long lastRefresh = refreshes * lastArea.refreshInterval;
    return from < lastRefresh + lastArea.refresh
        ? 0
        : Math.max(0, (lastRefresh + lastArea.refreshInterval - 1 - to) / period);
  }

  void delayChangesSince(Saved saved, long delay) {
    lastOpenedAt += lastOpenedAt == saved.lastOpenedAt ? 0 : delay;
  }

  void startLog() {
    log = new ArrayList<>();
  }

  /** The addresses reached since {@link #startLog}, or null unless all were hits. */
  @Nullable List<Integer> endLog() {
    List<Integer> hits = log;
    log = null;
    return hits;
  }

  @Override
  public void visitState(StateVisitor state) {
    state.array("openRows", open);
    lastOpenedAt = state.i64("rowOpenedAt", lastOpenedAt);
    refreshes = state.i64("refreshes", refreshes);
  }

  private static int bankOf(AreaCosts area, int address) {
    return address >>> area.columnBits & area.bankMask;
  }

  private static int rowOf(AreaCosts area, int address) {
    return (address & -(1 << area.columnBits)) | area.chipSelect;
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

  private boolean closeOneIfTooMany(AreaCosts area, int wanted) {
    int allowed = area.openBanks - 1;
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
