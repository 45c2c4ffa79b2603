package org.frsim.devices.timing;

import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/**
 * The external bus and its prefetch buffer (core manual 5.7.1 and 5.7.2), in CPU cycles. Prefetches
 * are not events: those that would have run since the last access are worked out at the next.
 */
final class BusModel implements Stateful {
  private static final int BUFFER_BYTES = 16;

  /** The bus's state, without SDRAM's rows. Its times are relative to the moment it was taken. */
  record Phase(
      long freeIn,
      int lastChipSelect,
      int turnAround,
      int writeRecovery,
      boolean prefetching,
      int head,
      int tail,
      long headMovedIn,
      int lastUnit,
      long lastUnitReadyIn) {
    /** A prefetch starts no earlier than the bus is free, so all earlier times are alike. */
    long headMovedInOrLongAgo() {
      return Math.max(headMovedIn, Math.min(freeIn, -1));
    }

    long lastUnitReadyInOrNow() {
      return Math.max(lastUnitReadyIn, 0);
    }
  }

  private final AreaTable areas;

  private final SdramRows rows;
  private long freeAt;
  private int lastChipSelect;

  /** The idle cycles owed before a write or another area, if the last transfer was a read. */
  private int turnAround;

  /** The idle cycles owed before a read of SDRAM, if the last transfer was a write to it. */
  private int writeRecovery;

  /** False once the buffer can take no more, until the next read of it. */
  private boolean prefetching;

  /** The buffer holds the addresses from head up to tail. */
  private int head;

  private int tail;
  private long headMovedAt;
  private int lastUnit;
  private long lastUnitReadyAt;

  BusModel(AreaTable areas, SdramRows rows) {
    this.areas = areas;

    this.rows = rows;
  }

  /** The cycles that an access starting now takes, beyond the one that its instruction includes. */
  int stall(AreaCosts area, int address, int size, boolean write, long now) {
    if (!area.plain || (prefetching && freeAt < now)) {
      return stallWithPrefetch(area, address, size, write, now);
    }
    return (int) Math.max(0, transfer(area, address, size, write, now) - now - 1);
  }

  private int stallWithPrefetch(AreaCosts area, int address, int size, boolean write, long now) {
    if (write && !area.writable) {
      return 0;
    }
    if (prefetching) {
      prefetchUntil(now);
    }
    long done =
        area.prefetched
            ? throughBuffer(area, address, size, write, now)
            : transfer(area, address, size, write, now);
    return (int) Math.max(0, done - now - 1);
  }

  /** Catches up with the prefetches before this time, and returns whether no more will follow. */
  boolean endsPrefetchBy(long time) {
    if (prefetching) {
      prefetchUntil(time);
    }
    return !prefetching;
  }

  long freeAt() {
    return freeAt;
  }

  /** When data would start to move for a transfer asked for at this time, in an open SDRAM row. */
  long startOf(AreaCosts area, boolean write, long earliest) {
    long start = whenFree(area, write, earliest);
    return start + (area.sdram ? area.rowHit : selectTime(area, start));
  }

  void endTransfer(AreaCosts area, boolean write, long end) {
    freeAt = end;
    lastChipSelect = area.chipSelect;
    turnAround = write ? 0 : area.turnAround;
    writeRecovery = write ? area.writeRecovery : 0;
  }

  Phase phaseAt(long now) {
    return new Phase(
        freeAt - now,
        lastChipSelect,
        turnAround,
        writeRecovery,
        prefetching,
        head,
        tail,
        headMovedAt - now,
        lastUnit,
        lastUnitReadyAt - now);
  }

  /** Whether the bus is now in this phase. Times too old to affect anything are not compared. */
  boolean isIn(Phase phase, long now) {
    return head == phase.head
        && freeAt - now == phase.freeIn
        && tail == phase.tail
        && lastUnit == phase.lastUnit
        && lastChipSelect == phase.lastChipSelect
        && turnAround == phase.turnAround
        && writeRecovery == phase.writeRecovery
        && prefetching == phase.prefetching
        && Math.max(headMovedAt - now, Math.min(phase.freeIn, -1)) == phase.headMovedInOrLongAgo()
        && Math.max(lastUnitReadyAt - now, 0) == phase.lastUnitReadyInOrNow();
  }

  /**
   * Puts the bus in a phase, except for the two times that {@link #repeatTimes} keeps up to date.
   */
  void takeOn(Phase phase, long now) {
    freeAt = now + phase.freeIn;
    lastChipSelect = phase.lastChipSelect;
    turnAround = phase.turnAround;
    writeRecovery = phase.writeRecovery;
    prefetching = phase.prefetching;
    head = phase.head;
    tail = phase.tail;
    lastUnit = phase.lastUnit;
  }

  /** Sets the times that a remembered run changed, which the phase counts from the run's start. */
  void repeatTimes(Phase after, boolean movesHead, boolean prefetches, long start) {
    if (movesHead) {
      headMovedAt = start + after.headMovedIn;
    }
    if (prefetches) {
      lastUnitReadyAt = start + after.lastUnitReadyIn;
    }
  }

  /** Whether nothing has touched the bus or the buffer since it was in this phase, at this time. */
  boolean isUnusedSince(Phase phase, long then) {
    return headMovedAt - then == phase.headMovedIn && isIn(phase, then);
  }

  /** Adds a delay to those times that have changed since the bus was in this phase. */
  void delayChangesSince(Phase phase, long then, long delay) {
    freeAt += freeAt - then == phase.freeIn ? 0 : delay;
    headMovedAt += headMovedAt - then == phase.headMovedIn ? 0 : delay;
    lastUnitReadyAt += lastUnitReadyAt - then == phase.lastUnitReadyIn ? 0 : delay;
  }

  void clearBuffer() {
    prefetching = false;
    head = tail;
  }

  @Override
  public void visitState(StateVisitor state) {
    freeAt = state.i64("busFreeAt", freeAt);
    lastChipSelect = state.i32("lastChipSelect", lastChipSelect);
    turnAround = state.i32("turnAround", turnAround);
    writeRecovery = state.i32("writeRecovery", writeRecovery);
    prefetching = state.bool("prefetching", prefetching);
    head = state.i32("head", head);
    tail = head + state.i32("buffered", tail - head, 0, BUFFER_BYTES);
    headMovedAt = state.i64("headMovedAt", headMovedAt);
    lastUnit = state.i32("lastUnit", lastUnit);
    lastUnitReadyAt = state.i64("lastUnitReadyAt", lastUnitReadyAt);
    rows.visitState(state);
  }

  private void prefetchUntil(long now) {
    while (prefetching && freeAt < now && !areas.isPrefetchSuspended()) {
      prefetching = prefetchUnit();
    }
  }

  private long throughBuffer(AreaCosts area, int address, int size, boolean write, long now) {
    int end = address + size;
    boolean hit = Integer.compareUnsigned(address - head, tail - head) < 0;
    if (write) {
      if (hit) {
        clearBuffer();
      }
      return transfer(area, address, size, true, now);
    }
    while (hit && end - tail > 0) {
      hit = prefetchUnit();
    }
    long done;
    if (hit) {
      done = end - lastUnit > 0 ? lastUnitReadyAt : now;
      head = end;
    } else {
      done = transfer(area, address, size, false, now);
      tail = (end + area.width - 1) & -area.width;
      head = tail;
    }
    prefetching = true;
    headMovedAt = now;
    return done;
  }

  /** Starts the next prefetch, unless the buffer is too full or it would cross 64 KB. */
  private boolean prefetchUnit() {
    if ((tail & 0xFFFF) == 0 || areas.isPrefetchSuspended()) {
      return false;
    }
    AreaCosts area = areas.at(tail);
    if (area == null || !area.prefetched) {
      return false;
    }
    int bytes = area.prefetchUnit - (tail & (area.prefetchUnit - 1));
    if (tail + bytes - head > BUFFER_BYTES) {
      return false;
    }
    lastUnit = tail;
    lastUnitReadyAt = transfer(area, tail, bytes, false, headMovedAt);
    tail += bytes;
    return true;
  }

  /** Uses the bus as soon after the given time as it can, and returns the time when that ends. */
  private long transfer(AreaCosts area, int address, int bytes, boolean write, long earliest) {
    long start = whenFree(area, write, earliest);
    start = area.sdram ? rows.open(area, address, start) : start + selectTime(area, start);
    long end = start + (write ? area.write : area.read)[bytes];
    endTransfer(area, write, end);
    return end;
  }

  private long whenFree(AreaCosts area, boolean write, long earliest) {
    long free = area.chipSelect == lastChipSelect && !write ? freeAt : freeAt + turnAround;
    if (area.sdram && !write) {
      free = Math.max(free, freeAt + writeRecovery);
    }
    return Math.max(free, earliest);
  }

  /** The chip select stays asserted from one transfer to the next if there is no gap. */
  private int selectTime(AreaCosts area, long start) {
    return area.chipSelect == lastChipSelect && start == freeAt ? 0 : area.select;
  }
}
