package org.frsim.devices.timing;

import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.devices.memory.MemoryInterface;

/**
 * The external bus and its prefetch buffer (core manual 5.7.1 and 5.7.2), in CPU cycles. Prefetches
 * are not events: those that would have run since the last access are worked out at the next.
 */
final class BusModel implements Stateful {
  private static final int BUFFER_BYTES = 16;

  /** All the state but SDRAM's, with times counted from some moment. */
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
      long lastUnitReadyIn) {}

  private final AreaTable areas;
  private final MemoryInterface memory;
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

  BusModel(AreaTable areas, MemoryInterface memory, SdramRows rows) {
    this.areas = areas;
    this.memory = memory;
    this.rows = rows;
  }

  /** The cycles that an access starting now takes, beyond the one that its instruction includes. */
  int stall(AreaCosts area, int address, int size, boolean write, long now) {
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

  /** Whether an access to this area costs the same at any address, and starts no prefetch. */
  boolean isPlain(AreaCosts area) {
    return area.plain && !prefetching;
  }

  /** Whether nothing that has gone before can delay a transfer at this time. */
  boolean isIdleBefore(long time) {
    return time > freeAt + turnAround + writeRecovery;
  }

  long freeAt() {
    return freeAt;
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

  /** Whether it would behave from now on as it did from that phase. Long past times are alike. */
  boolean isIn(Phase phase, long now) {
    return head == phase.head
        && freeAt - now == phase.freeIn
        && tail == phase.tail
        && lastUnit == phase.lastUnit
        && lastChipSelect == phase.lastChipSelect
        && turnAround == phase.turnAround
        && writeRecovery == phase.writeRecovery
        && prefetching == phase.prefetching
        && areAlike(headMovedAt - now, phase.headMovedIn, Math.min(phase.freeIn, -1))
        && areAlike(lastUnitReadyAt - now, phase.lastUnitReadyIn, 0);
  }

  /** Goes from the phase that it is in to another, as it did before. Both are counted from now. */
  void repeat(Phase from, Phase to, long now) {
    freeAt = now + to.freeIn;
    lastChipSelect = to.lastChipSelect;
    turnAround = to.turnAround;
    writeRecovery = to.writeRecovery;
    prefetching = to.prefetching;
    head = to.head;
    tail = to.tail;
    lastUnit = to.lastUnit;
    if (to.headMovedIn != from.headMovedIn) {
      headMovedAt = now + to.headMovedIn;
    }
    if (to.lastUnitReadyIn != from.lastUnitReadyIn) {
      lastUnitReadyAt = now + to.lastUnitReadyIn;
    }
  }

  /** Whether nothing has touched the bus or the buffer since it was in this phase, at this time. */
  boolean isUnusedSince(Phase phase, long then) {
    return headMovedAt - then == phase.headMovedIn && isIn(phase, then);
  }

  /** Moves on the times that have changed since it was in this phase, at this time. */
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

  private static boolean areAlike(long time, long other, long past) {
    return time == other || (time <= past && other <= past);
  }

  private void prefetchUntil(long now) {
    while (prefetching && freeAt < now && !memory.isPrefetchSuspended()) {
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
    if ((tail & 0xFFFF) == 0 || memory.isPrefetchSuspended()) {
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
    boolean sameArea = area.chipSelect == lastChipSelect;
    long start = Math.max(earliest, sameArea && !write ? freeAt : freeAt + turnAround);
    if (area.sdram) {
      start = rows.open(area, address, write ? start : Math.max(start, freeAt + writeRecovery));
    } else if (!sameArea || start != freeAt) {
      start += area.select;
    }
    endTransfer(area, write, start + (write ? area.write : area.read)[bytes]);
    return freeAt;
  }
}
