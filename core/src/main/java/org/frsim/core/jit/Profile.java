package org.frsim.core.jit;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the interpreter has seen. It only guides compilation: nothing in it has to be true. */
final class Profile {
  /** Past this many sites the profile starts afresh, so wandering code cannot fill the memory. */
  static final int MAX_SITES = 1 << 18;

  private final int threshold;
  private final Set<Integer> slowInstructions = new HashSet<>();
  private final int[] recentlySlow = new int[64];

  /** Open addressing, as the interpreter looks here for every block. */
  private @Nullable Site[] table = new Site[1024];

  private int size;

  Profile(int threshold) {
    this.threshold = threshold;
    clear();
  }

  /** Arrivals at a site before it is compiled. */
  int threshold() {
    return threshold;
  }

  Site at(int pc) {
    Site site = table[indexOf(pc)];
    return site != null ? site : add(pc);
  }

  @Nullable Site find(int pc) {
    return table[indexOf(pc)];
  }

  /** Notes an instruction that reached more than plain memory. Returns whether that is news. */
  boolean markSlow(int pc) {
    int recent = (pc >>> 1) % recentlySlow.length;
    if (recentlySlow[recent] == pc) {
      return false;
    }
    recentlySlow[recent] = pc;
    return slowInstructions.add(pc);
  }

  boolean isSlow(int pc) {
    return slowInstructions.contains(pc);
  }

  boolean isFull() {
    return size + slowInstructions.size() > MAX_SITES;
  }

  void clear() {
    table = new Site[1024];
    size = 0;
    slowInstructions.clear();
    Arrays.fill(recentlySlow, Region.NO_ENTRY);
  }

  private Site add(int pc) {
    if (++size > table.length / 2) {
      @Nullable Site[] old = table;
      table = new Site[4 * old.length];
      for (Site site : old) {
        if (site != null) {
          table[indexOf(site.pc)] = site;
        }
      }
    }
    Site site = new Site(pc, threshold);
    table[indexOf(pc)] = site;
    return site;
  }

  private int indexOf(int pc) {
    int mask = table.length - 1;
    // Neighbours in the code stay neighbours here, and so share cache lines.
    int index = ((((pc >>> 6) * 0x9E3779B1) >>> 11) + ((pc >>> 2) & 15)) & mask;
    for (Site site = table[index]; site != null && site.pc != pc; site = table[index]) {
      index = (index + 1) & mask;
    }
    return index;
  }
}
