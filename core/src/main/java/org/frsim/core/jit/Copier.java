package org.frsim.core.jit;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.PackedBytes;
import org.frsim.core.bus.PageTables;

/** Does to memory what many turns of one {@link CopyLoop} would. Compiled code calls it. */
final class Copier {
  /** With fewer to go, the loop itself is quicker. */
  static final int MIN_TURNS = 8;

  /** More than a slice has time for, and few enough that byte counts cannot overflow. */
  private static final int MAX_TURNS = 1 << Frame.CYCLE_SHIFT;

  private static final int PAGE_BYTES = 1 << Bus.PAGE_BITS;

  private final int[] words;
  private final int[] readTable;
  private final int[] writeTable;
  private final boolean floored;
  private final boolean fills;
  private final boolean upward;
  private final int size;
  private final int sizeShift;
  private final long cost;
  private final long reserve;

  Copier(CopyLoop loop, Environment environment) {
    words = environment.words();
    readTable = environment.readTable();
    writeTable = environment.writeTable();
    floored = environment.floored();
    fills = loop.fills();
    upward = loop.stride() > 0;
    size = Math.abs(loop.stride());
    sizeShift = Integer.numberOfTrailingZeros(size);
    cost = loop.cost();
    reserve = loop.reserve();
  }

  /**
   * Returns how many turns it has done. Unless that is none, the next turn is a whole one, within
   * the budget, and reaches only plain memory.
   *
   * @param turns how many whole turns the loop has to go
   * @param doubt not 0 if one of the loop's assumptions is false
   */
  int run(Frame frame, long budget, int turns, int destination, int source, int doubt) {
    long spare = budget - reserve;
    int affordable = Math.min(turns, MAX_TURNS);
    if (affordable * cost > spare) {
      affordable = (int) Math.max(0, spare / cost);
    }
    int bytes = plainBytes(writeTable, destination & -size, affordable << sizeShift);
    if (!fills) {
      bytes = plainBytes(readTable, source & -size, bytes);
    }
    bytes -= size;
    if (doubt != 0 || bytes < PackedBytes.MIN_LENGTH) {
      return 0;
    }
    int to = positionOf(writeTable, destination);
    if (floored && (upward ? to : to - bytes) >>> 2 < frame.writeFloor) {
      return 0;
    }
    if (fills) {
      PackedBytes.fill(words, lowest(to, bytes), bytes, source, size);
      return bytes >>> sizeShift;
    }
    int from = positionOf(readTable, source);
    // Past this gap the loop would read what it has written itself.
    int gap = upward ? to - from : from - to;
    bytes = gap > 0 ? Math.min(bytes, gap) : bytes;
    if (bytes < PackedBytes.MIN_LENGTH) {
      return 0;
    }
    PackedBytes.move(words, lowest(to, bytes), lowest(from, bytes), bytes);
    return bytes >>> sizeShift;
  }

  /** How many of the wanted bytes, going the loop's way, lie in one piece of plain memory. */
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

  /** The place in the store, in bytes, that an access reaches. */
  private int positionOf(int[] table, int address) {
    return (address & -size) + (table[address >>> Bus.PAGE_BITS] << 2);
  }

  private int lowest(int firstPosition, int bytes) {
    return upward ? firstPosition : firstPosition + size - bytes;
  }
}
