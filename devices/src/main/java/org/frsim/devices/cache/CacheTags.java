package org.frsim.devices.cache;

import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.devices.cache.InstructionCache.Outcome;

/**
 * The cache's two ways of tags, held in the layout that RAM mode shows (core manual 4.2.1.1 and
 * 4.2.2.2).
 */
final class CacheTags implements Stateful {
  static final int MAX_SETS = 128;

  private static final int ADDRESS = 0xFFFFFE00;
  private static final int FIRST_SUB_BLOCK = 1 << 4;
  private static final int SUB_BLOCKS = 0xF * FIRST_SUB_BLOCK;
  private static final int VALID = 1 << 3;
  private static final int FIRST_WAY_USED_LAST = 1 << 1;
  private static final int LOCKED = 1;

  /** By set, then way. */
  private final int[] tags = new int[2 * MAX_SETS];

  int get(int set, int way) {
    return tags[2 * set + way];
  }

  void set(int set, int way, int value) {
    int bits = ADDRESS | SUB_BLOCKS | VALID | LOCKED | (way == 0 ? FIRST_WAY_USED_LAST : 0);
    tags[2 * set + way] = value & bits;
  }

  void flush() {
    clearAll(VALID);
  }

  void unlock() {
    clearAll(LOCKED);
  }

  void erase() {
    clearAll(-1);
  }

  /** The way whose tag matches the address, or -1. */
  int wayOf(int set, int address) {
    int wanted = (address & ADDRESS) | VALID;
    return (get(set, 0) & (ADDRESS | VALID)) == wanted
        ? 0
        : (get(set, 1) & (ADDRESS | VALID)) == wanted ? 1 : -1;
  }

  /** Whether it holds all of these words of its block, given as a bit for each. */
  boolean holdsWords(int set, int way, int words) {
    return (~get(set, way) & words * FIRST_SUB_BLOCK) == 0;
  }

  /**
   * Uses the way that holds all of these words, if one does. It is written with few branches, since
   * the host cannot predict which way that is.
   */
  Outcome useIfHeld(int set, int address, int words) {
    int wanted = (address & ADDRESS) | VALID;
    int first = tags[2 * set];
    int second = tags[2 * set + 1];
    int inFirst = (first & (ADDRESS | VALID)) == wanted ? FIRST_WAY_USED_LAST : 0;
    int tag = inFirst != 0 ? first : second;
    int subBlocks = words * FIRST_SUB_BLOCK;
    if ((tag & (ADDRESS | VALID | subBlocks)) != (wanted | subBlocks)) {
      return Outcome.MISS;
    }
    tags[2 * set] = (first & ~FIRST_WAY_USED_LAST) | inFirst;
    return (first & FIRST_WAY_USED_LAST) == inFirst ? Outcome.HIT : Outcome.HIT_IN_OTHER_WAY;
  }

  boolean isLocked(int set, int way) {
    return (get(set, way) & LOCKED) != 0;
  }

  private int wayUsedLast(int set) {
    return (get(set, 0) & FIRST_WAY_USED_LAST) != 0 ? 0 : 1;
  }

  void use(int set, int way) {
    tags[2 * set] = (tags[2 * set] & ~FIRST_WAY_USED_LAST) | (way == 0 ? FIRST_WAY_USED_LAST : 0);
  }

  /** The way that a new block may replace, the less recently used first, or -1 if both are held. */
  int victim(int set, boolean lockAll) {
    int older = 1 - wayUsedLast(set);
    if (isReplaceable(set, older, lockAll)) {
      return older;
    }
    return isReplaceable(set, 1 - older, lockAll) ? 1 - older : -1;
  }

  void startBlock(int set, int way, int address) {
    tags[2 * set + way] = (get(set, way) & FIRST_WAY_USED_LAST) | (address & ADDRESS) | VALID;
  }

  void addWord(int set, int way, int address, boolean lock) {
    tags[2 * set + way] |= subBlock(address) | (lock ? LOCKED : 0);
  }

  @Override
  public void visitState(StateVisitor state) {
    state.array("tags", tags);
  }

  private boolean isReplaceable(int set, int way, boolean lockAll) {
    return !isLocked(set, way) && !(lockAll && (get(set, way) & VALID) != 0);
  }

  private void clearAll(int bits) {
    for (int i = 0; i < tags.length; i++) {
      tags[i] &= ~bits;
    }
  }

  private static int subBlock(int address) {
    return FIRST_SUB_BLOCK << (address >>> 2 & 3);
  }
}
