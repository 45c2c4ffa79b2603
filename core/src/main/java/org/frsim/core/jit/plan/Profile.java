package org.frsim.core.jit.plan;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.frsim.core.jit.runtime.Region;
import org.jspecify.annotations.Nullable;

/**
 * The blocks that the interpreter has run, and the instructions that it has seen reach a device. It
 * only guides compilation, so stale entries cost speed but never correctness.
 */
public final class Profile {
  /**
   * Past this many blocks the profile is cleared, so runaway code cannot fill the host's memory.
   */
  public static final int MAX_BLOCKS = 1 << 18;

  private final int threshold;
  private final AccessProfile accesses = new AccessProfile();
  private final Set<Integer> slowInstructions = new HashSet<>();
  private final int[] recentlySlow = new int[64];

  /**
   * A hash table with open addressing, because the interpreter looks up every block that it runs.
   */
  private @Nullable BlockProfile[] table = new BlockProfile[1024];

  private int size;

  public Profile(int threshold) {
    this.threshold = threshold;
    clear();
  }

  /** How often a block must be reached before it is compiled. */
  public int threshold() {
    return threshold;
  }

  public AccessProfile accesses() {
    return accesses;
  }

  public BlockProfile at(int pc) {
    BlockProfile entry = table[indexOf(pc)];
    return entry != null ? entry : add(pc);
  }

  public @Nullable BlockProfile find(int pc) {
    return table[indexOf(pc)];
  }

  /** Notes an instruction that reached more than plain memory. Returns false if that was known. */
  public boolean markSlow(int pc) {
    int recent = (pc >>> 1) % recentlySlow.length;
    if (recentlySlow[recent] == pc) {
      return false;
    }
    recentlySlow[recent] = pc;
    return slowInstructions.add(pc);
  }

  public boolean isSlow(int pc) {
    return slowInstructions.contains(pc);
  }

  public boolean isFull() {
    return size + slowInstructions.size() + accesses.size() > MAX_BLOCKS;
  }

  public void clear() {
    table = new BlockProfile[1024];
    size = 0;
    slowInstructions.clear();
    accesses.clear();
    Arrays.fill(recentlySlow, Region.NO_ENTRY);
  }

  private BlockProfile add(int pc) {
    if (++size > table.length / 2) {
      @Nullable BlockProfile[] old = table;
      table = new BlockProfile[4 * old.length];
      for (BlockProfile entry : old) {
        if (entry != null) {
          table[indexOf(entry.pc)] = entry;
        }
      }
    }
    BlockProfile entry = new BlockProfile(pc, threshold);
    table[indexOf(pc)] = entry;
    return entry;
  }

  private int indexOf(int pc) {
    int mask = table.length - 1;
    // Nearby addresses hash to nearby entries, so that they share host cache lines.
    int index = ((((pc >>> 6) * 0x9E3779B1) >>> 11) + ((pc >>> 2) & 15)) & mask;
    for (BlockProfile entry = table[index]; entry != null && entry.pc != pc; entry = table[index]) {
      index = (index + 1) & mask;
    }
    return index;
  }
}
