package org.frsim.core.jit.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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

  /**
   * A memory whose ranges have been invalidated this often is no longer predicted. Flash that is
   * being programmed is an example.
   */
  private static final int MAX_INVALIDATIONS = 12;

  /** The lowest and highest address that an instruction was seen to access, as unsigned numbers. */
  private static final class Samples {
    long lowest = Long.MAX_VALUE;
    long highest;
    boolean mispredicted;
  }

  private final Map<Integer, Samples> samples = new HashMap<>();
  private final BitSet executedPages = new BitSet();

  /** For each page that was seen to be written, the lowest word. */
  private final TreeMap<Integer, Integer> lowestWritten = new TreeMap<>();

  private final List<FastRange> ranges = new ArrayList<>();

  /** By table entry, which stands for one mapping of one memory. */
  private final Map<Integer, Integer> invalidations = new HashMap<>();

  @Override
  public void sample(int pc, int address, boolean write) {
    Samples seen = samplesOf(pc);
    seen.lowest = Math.min(seen.lowest, Integer.toUnsignedLong(address));
    seen.highest = Math.max(seen.highest, Integer.toUnsignedLong(address));
    executedPages.set(pc >>> Bus.PAGE_BITS);
    Integer lowest = write ? lowestWritten.get(address >>> Bus.PAGE_BITS) : null;
    if (write && (lowest == null || address >>> 2 < lowest)) {
      lowestWritten.put(address >>> Bus.PAGE_BITS, address >>> 2);
    }
  }

  /** The instruction has accessed an address outside the range that was predicted for it. */
  public void markMispredicted(int pc) {
    samplesOf(pc).mispredicted = true;
  }

  /** Forgets the ranges that are no longer valid, and returns them. */
  public List<FastRange> removeInvalidRanges(Bus bus) {
    List<FastRange> invalid = new ArrayList<>();
    for (FastRange range : ranges) {
      if (!range.isValid(bus)) {
        invalid.add(range);
      }
    }
    if (!invalid.isEmpty()) {
      ranges.removeIf(range -> !range.isValid(bus));
      lowestWritten.clear(); // Some may have been written only to load code into them.
      Set<Integer> entries = new HashSet<>();
      for (FastRange range : invalid) {
        if (entries.add(range.tableEntry())) {
          invalidations.put(
              range.tableEntry(), invalidations.getOrDefault(range.tableEntry(), 0) + 1);
        }
      }
    }
    return invalid;
  }

  int size() {
    return samples.size();
  }

  void clear() {
    samples.clear();
    ranges.clear();
    invalidations.clear();
    lowestWritten.clear();
  }

  /** Null if the instruction was not sampled, or if no one range holds all its samples. */
  @Nullable AccessHint predict(int pc, Instruction in, Bus bus, boolean trusted) {
    Samples seen = samples.get(pc);
    if (seen == null || seen.mispredicted) {
      return null;
    }
    // A word is often read and then written through one pointer, which one check can then cover.
    FastRange range = in.stores() > 0 || in.size == 4 ? rangeAround(seen, bus, true) : null;
    if (range == null && in.stores() == 0) {
      range = rangeAround(seen, bus, false);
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

  private @Nullable FastRange rangeAround(Samples seen, Bus bus, boolean writable) {
    // The latest ranges come first, as they have seen the most memory allocated.
    for (int i = ranges.size() - 1; i >= 0; i--) {
      FastRange known = ranges.get(i);
      if (known.writable() == writable && holds(known, seen)) {
        return known;
      }
    }
    FastRange found = findRange((int) (seen.lowest >>> 2), bus, writable);
    if (found == null || !holds(found, seen)) {
      return null;
    }
    ranges.add(found);
    return found;
  }

  private static boolean holds(FastRange range, Samples seen) {
    return range.contains((int) seen.lowest) && range.contains((int) seen.highest);
  }

  private @Nullable FastRange findRange(int word, Bus bus, boolean writable) {
    int page = word / Bus.PAGE_WORDS;
    int[] table = bus.tables().read();
    int entry = page < table.length ? table[page] : PageTables.SLOW;
    if (entry == PageTables.SLOW
        || invalidations.getOrDefault(entry, 0) >= MAX_INVALIDATIONS
        || !FastRange.isPlainPage(bus, page, entry, writable)) {
      return null;
    }
    int first = page;
    while (!(writable && holdsCode(bus, first, entry))
        && FastRange.isPlainPage(bus, first - 1, entry, writable)) {
      first--;
    }
    int end = page + 1;
    while (FastRange.isPlainPage(bus, end, entry, writable)
        && !(writable && holdsCode(bus, end, entry))) {
      end++;
    }
    int firstWord = writable ? startOfData(bus, first, word, entry) : first * Bus.PAGE_WORDS;
    FastRange range = new FastRange(firstWord, end * Bus.PAGE_WORDS, entry, writable);
    return range.isValid(bus) ? range : null;
  }

  /**
   * Compiling code invalidates any writable range that covers it. So such a range starts no lower
   * than data was seen to be written, and above the code in a page that holds both.
   */
  private int startOfData(Bus bus, int firstPage, int sampledWord, int entry) {
    for (int word : lowestWritten.tailMap(firstPage).values()) {
      if (word >= sampledWord) {
        break;
      }
      if (!bus.hasCodeIn(word + entry, sampledWord + entry)) {
        return startFor(bus, word, entry);
      }
    }
    return startFor(bus, sampledWord, entry);
  }

  private int startFor(Bus bus, int word, int entry) {
    return holdsCode(bus, word / Bus.PAGE_WORDS, entry) ? word : word & -Bus.PAGE_WORDS;
  }

  private boolean holdsCode(Bus bus, int page, int entry) {
    int index = page * Bus.PAGE_WORDS + entry;
    return executedPages.get(page) || bus.hasCodeIn(index, index + Bus.PAGE_WORDS);
  }
}
