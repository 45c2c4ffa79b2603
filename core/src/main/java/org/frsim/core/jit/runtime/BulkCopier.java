package org.frsim.core.jit.runtime;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.PackedBytes;
import org.frsim.core.bus.PageTables;

/** Performs many iterations of a copy or fill loop at once. Compiled code calls it. */
public final class BulkCopier {
  /** With fewer iterations left than this, the loop itself is quicker. */
  public static final int MIN_ITERATIONS = 8;

  /** More than a slice has time for, and few enough that byte counts cannot overflow. */
  private static final int MAX_ITERATIONS = 1 << Budget.CYCLE_SHIFT;

  private static final int PAGE_BYTES = 1 << Bus.PAGE_BITS;

  private final int[] words;
  private final int[] readTable;
  private final int[] writeTable;
  private final boolean usesWriteFloor;
  private final boolean fills;
  private final boolean upward;
  private final int size;
  private final int sizeShift;
  private final long cost;
  private final long reserve;

  public BulkCopier(Assumptions assumptions, boolean fills, int stride, long cost, long reserve) {
    words = assumptions.words();
    readTable = assumptions.readTable();
    writeTable = assumptions.writeTable();
    usesWriteFloor = assumptions.usesWriteFloor();
    this.fills = fills;
    upward = stride > 0;
    size = Math.abs(stride);
    sizeShift = Integer.numberOfTrailingZeros(size);
    this.cost = cost;
    this.reserve = reserve;
  }

  /**
   * Returns how many iterations it has done. Unless that is none, the next iteration is a whole
   * one, within the budget, and reaches only plain memory.
   *
   * @param iterations how many whole iterations the loop has to go
   * @param violated not 0 if one of the loop's assumptions is false
   */
  public int run(
      JitState jitState, long budget, int iterations, int destination, int source, int violated) {
    long spare = budget - reserve;
    int affordable = Math.min(iterations, MAX_ITERATIONS);
    if (affordable * cost > spare) {
      affordable = (int) Math.max(0, spare / cost);
    }
    int bytes = plainBytes(writeTable, destination & -size, affordable << sizeShift);
    if (!fills) {
      bytes = plainBytes(readTable, source & -size, bytes);
    }
    bytes -= size;
    if (violated != 0 || bytes < PackedBytes.MIN_LENGTH) {
      return 0;
    }
    int to = positionOf(writeTable, destination);
    if (usesWriteFloor && (upward ? to : to - bytes) >>> 2 < jitState.writeFloor) {
      return 0;
    }
    if (fills) {
      PackedBytes.fill(words, lowest(to, bytes), bytes, source, size);
      return bytes >>> sizeShift;
    }
    int from = positionOf(readTable, source);
    // If source and destination overlap, the loop reads its own output after this many bytes.
    int gap = upward ? to - from : from - to;
    bytes = gap > 0 ? Math.min(bytes, gap) : bytes;
    if (bytes < PackedBytes.MIN_LENGTH) {
      return 0;
    }
    PackedBytes.move(words, lowest(to, bytes), lowest(from, bytes), bytes);
    return bytes >>> sizeShift;
  }

  /** How many of the wanted bytes, in the loop's direction, lie in contiguous plain memory. */
  private int plainBytes(int[] table, int address, int wanted) {
    int page = address >>> Bus.PAGE_BITS;
    int entry = page < table.length ? table[page] : PageTables.SLOW;
    if (entry == PageTables.SLOW) {
      return 0;
    }
    int inPage = address & (PAGE_BYTES - 1);
    int bytes = upward ? PAGE_BYTES - inPage : inPage + size;
    for (; bytes < wanted; bytes += PAGE_BYTES) {
      page += upward ? 1 : -1;
      if (page < 0 || page >= table.length || table[page] != entry) {
        return bytes;
      }
    }
    return wanted;
  }

  /** The place in the guest memory, in bytes, that an access reaches. */
  private int positionOf(int[] table, int address) {
    return (address & -size) + (table[address >>> Bus.PAGE_BITS] << 2);
  }

  private int lowest(int firstPosition, int bytes) {
    return upward ? firstPosition : firstPosition + size - bytes;
  }
}
