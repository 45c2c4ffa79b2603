package org.frsim.core.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.bus.BusObserver;
import org.jspecify.annotations.Nullable;

/** Counts the accesses to each address at which nothing answers. */
public final class UnknownAccesses {
  /** Accesses to further addresses are only counted, so runaway code cannot fill the memory. */
  public static final int MAX_ADDRESSES = 4096;

  /** What the firmware has done at one address. */
  public static final class Entry {
    private final int address;
    private final int firstPc;
    private int sizes;
    private long reads;
    private long writes;
    private int lastWritten;

    private Entry(int address, int firstPc) {
      this.address = address;
      this.firstPc = firstPc;
    }

    public int address() {
      return address;
    }

    public int firstPc() {
      return firstPc;
    }

    /** The sum of the different access sizes, of 1, 2 and 4 bytes. */
    public int sizes() {
      return sizes;
    }

    public long reads() {
      return reads;
    }

    public long writes() {
      return writes;
    }

    public int lastWritten() {
      return lastWritten;
    }
  }

  private final Map<Integer, Entry> entries = new HashMap<>();
  private @Nullable Entry latest;
  private @Nullable BusObserver observer;
  private long unlisted;

  /** In address order. */
  public List<Entry> entries() {
    List<Entry> sorted = new ArrayList<>(entries.values());
    if (sorted.size() > 1) {
      sorted.sort((a, b) -> Integer.compareUnsigned(a.address, b.address));
    }
    return sorted;
  }

  /** How many accesses went to addresses beyond {@link #MAX_ADDRESSES}. */
  public long unlisted() {
    return unlisted;
  }

  public void setObserver(@Nullable BusObserver observer) {
    this.observer = observer;
  }

  void add(int pc, int address, int size, int value, boolean write) {
    Entry entry = latest != null && latest.address == address ? latest : entries.get(address);
    if (entry == null && entries.size() < MAX_ADDRESSES) {
      entry = new Entry(address, pc);
      entries.put(address, entry);
    }
    latest = entry;
    if (entry == null) {
      unlisted++;
    } else if (write) {
      entry.sizes |= size;
      entry.writes++;
      entry.lastWritten = value;
    } else {
      entry.sizes |= size;
      entry.reads++;
    }
    if (observer != null) {
      observer.accessed(address, size, value, write);
    }
  }
}
