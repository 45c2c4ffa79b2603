package org.frsim.core.jit.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.PageTables;
import org.frsim.core.cpu.DataPath;
import org.frsim.core.isa.Instruction;
import org.jspecify.annotations.Nullable;

/** Samples the addresses that each instruction accesses, and predicts their {@link FastRange}. */
public final class AccessProfile implements DataPath.AccessSampler {
  private static final int SLACK_BYTES = 128;

  /** Slack is given only on a side where the samples stay this far from the end of the range. */
  private static final int ROOM_FOR_SLACK = 4 * SLACK_BYTES;

  /** After this many rounds of invalidated ranges, predicting costs more than it saves. */
  private static final int MAX_INVALIDATIONS = 12;

  /** The lowest and highest address that an instruction was seen to access, as unsigned numbers. */
  private static final class Samples {
    long lowest = Long.MAX_VALUE;
    long highest;
    boolean mispredicted;
  }

  private final Map<Integer, Samples> samples = new HashMap<>();
  private final BitSet executedPages = new BitSet();
  private final BitSet writtenPages = new BitSet();
  private final List<FastRange> ranges = new ArrayList<>();
  private int invalidations;

  @Override
  public void sample(int pc, int address, boolean write) {
    Samples seen = samplesOf(pc);
    seen.lowest = Math.min(seen.lowest, Integer.toUnsignedLong(address));
    seen.highest = Math.max(seen.highest, Integer.toUnsignedLong(address));
    executedPages.set(pc >>> Bus.PAGE_BITS);
    if (write) {
      writtenPages.set(address >>> Bus.PAGE_BITS);
    }
  }

  /** The instruction has accessed an address outside the range that was predicted for it. */
  public void markMispredicted(int pc) {
    samplesOf(pc).mispredicted = true;
  }

  /** Forgets the ranges that the tables no longer agree with, and returns them. */
  public List<FastRange> removeInvalidRanges(PageTables tables) {
    List<FastRange> invalid = new ArrayList<>();
    for (FastRange range : ranges) {
      if (!range.isValid(tables)) {
        invalid.add(range);
      }
    }
    if (!invalid.isEmpty()) {
      ranges.removeIf(range -> !range.isValid(tables));
      writtenPages.clear(); // Some may have been written only to load code into them.
      invalidations++;
    }
    return invalid;
  }

  int size() {
    return samples.size();
  }

  void clear() {
    samples.clear();
    ranges.clear();
  }

  /** Null if the instruction was not sampled, or if no one range holds all its samples. */
  @Nullable AccessHint predict(int pc, Instruction in, PageTables tables, boolean trusted) {
    Samples seen = samples.get(pc);
    if (seen == null || seen.mispredicted || invalidations > MAX_INVALIDATIONS) {
      return null;
    }
    // A word is often read and then written through one pointer, which one check can then cover.
    FastRange range = in.stores() > 0 || in.size == 4 ? rangeAround(seen, tables, true) : null;
    if (range == null && in.stores() == 0) {
      range = rangeAround(seen, tables, false);
    }
    if (range == null) {
      return null;
    }
    return new AccessHint(
        range,
        range.contains((int) seen.lowest - ROOM_FOR_SLACK) ? SLACK_BYTES : 0,
        range.contains((int) seen.highest + ROOM_FOR_SLACK) ? SLACK_BYTES : 0,
        trusted);
  }

  private Samples samplesOf(int pc) {
    Samples seen = samples.get(pc);
    if (seen == null) {
      seen = new Samples();
      samples.put(pc, seen);
    }
    return seen;
  }

  private @Nullable FastRange rangeAround(Samples seen, PageTables tables, boolean writable) {
    // The latest ranges come first, as they have seen the most memory allocated.
    for (int i = ranges.size() - 1; i >= 0; i--) {
      FastRange known = ranges.get(i);
      if (known.writable() == writable && holds(known, seen)) {
        return known;
      }
    }
    FastRange found = findRange((int) (seen.lowest >>> Bus.PAGE_BITS), tables, writable);
    if (found == null || !holds(found, seen)) {
      return null;
    }
    ranges.add(found);
    return found;
  }

  private static boolean holds(FastRange range, Samples seen) {
    return range.contains((int) seen.lowest) && range.contains((int) seen.highest);
  }

  /**
   * Compiling code makes its page slow to write, which invalidates any writable range over it. So a
   * writable range leaves out the pages that have been run, and starts no lower than data was seen.
   */
  private @Nullable FastRange findRange(int page, PageTables tables, boolean writable) {
    int[] table = writable ? tables.write() : tables.read();
    int entry = page < table.length ? table[page] : PageTables.SLOW;
    if (entry == PageTables.SLOW || (writable && executedPages.get(page))) {
      return null;
    }
    int first = page;
    while (first > 0 && table[first - 1] == entry && !(writable && executedPages.get(first - 1))) {
      first--;
    }
    int end = page + 1;
    while (end < table.length && table[end] == entry && !(writable && executedPages.get(end))) {
      end++;
    }
    if (writable) {
      int written = writtenPages.nextSetBit(first);
      first = written < 0 ? page : Math.min(written, page);
    }
    return new FastRange(first, end, entry, writable);
  }
}
