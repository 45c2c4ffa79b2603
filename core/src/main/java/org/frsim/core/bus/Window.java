package org.frsim.core.bus;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A range of addresses and what answers there. Each kind of access is either direct, which the
 * engines do at full speed, or goes to the target. A memory smaller than its window repeats.
 *
 * @param size in bytes, up to the whole 4 GiB
 * @param offset the offset in the memory or target that {@code start} reaches
 */
public record Window(
    int start,
    long size,
    int offset,
    @Nullable Memory memory,
    boolean directRead,
    boolean directWrite,
    boolean directFetch,
    @Nullable BusTarget target) {
  // A record's own methods are linked on first use, which would add 10 ms to every start.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Window that
        && start == that.start
        && size == that.size
        && offset == that.offset
        && directRead == that.directRead
        && directWrite == that.directWrite
        && directFetch == that.directFetch
        && Objects.equals(memory, that.memory)
        && Objects.equals(target, that.target);
  }

  @Override
  public int hashCode() {
    return start;
  }

  public static Window ram(int start, long size, Memory memory) {
    return new Window(start, size, 0, memory, true, true, true, null);
  }

  /** Writes are ignored. */
  public static Window rom(int start, long size, Memory memory) {
    return new Window(start, size, 0, memory, true, false, true, null);
  }

  public static Window device(int start, long size, BusTarget target) {
    return new Window(start, size, 0, null, false, false, false, target);
  }

  public Window atOffset(int from) {
    return new Window(start, size, from, memory, directRead, directWrite, directFetch, target);
  }

  /** Sends writes to a target, as flash needs for its commands. */
  public Window withWritesTo(BusTarget to) {
    return new Window(start, size, offset, memory, directRead, false, directFetch, to);
  }

  /**
   * Sends fetches to a target, for a memory that must not hold code. Such code is never compiled.
   */
  public Window withFetchesTo(BusTarget to) {
    return new Window(start, size, offset, memory, directRead, directWrite, false, to);
  }

  /** Sends data accesses to a target, which may check them or swap their bytes. */
  public Window withDataTo(BusTarget to) {
    return new Window(start, size, offset, memory, false, false, directFetch, to);
  }

  public boolean contains(int address) {
    return Integer.toUnsignedLong(address - start) < size;
  }

  public boolean overlaps(Window other) {
    return contains(other.start) || other.contains(start);
  }

  long first() {
    return Integer.toUnsignedLong(start);
  }

  long end() {
    return Math.min(first() + size, 1L << 32);
  }

  int offsetOf(int address) {
    return address - start + offset;
  }
}
