package org.frsim.debug.polling;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.bus.Lanes;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Operation;

/**
 * Finds values of the reads behind a branch that send it the other way. It tries values drawn from
 * the masks and constants in the computation, so it can miss a solution but never gives a wrong
 * one.
 */
final class BranchSolver {
  private final Term.Binary test;
  private final Condition condition;
  private final int flags;
  private final List<RegisterRead> reads;
  private final Map<RegisterRead, Integer> values = new HashMap<>();

  /** The reads are those to change, the best one to change first. */
  BranchSolver(Term.Binary test, Condition condition, int flags, List<RegisterRead> reads) {
    this.test = test;
    this.condition = condition;
    this.flags = flags;
    this.reads = reads;
  }

  /** Empty if none was found. */
  List<WantedBits> solve() {
    for (RegisterRead read : reads) {
      for (int bit = 0; bit < Byte.SIZE * read.size(); bit++) {
        if (decidesAlone(read, 1 << bit)) {
          return List.of(new WantedBits(read, 1 << bit, ~read.value() & (1 << bit)));
        }
      }
    }
    if (approachEquality()) {
      return solution();
    }
    for (RegisterRead read : reads) {
      for (int candidate : candidates(read)) {
        if (flipsWith(read, candidate)) {
          return solution();
        }
      }
    }
    return List.of();
  }

  private boolean decidesAlone(RegisterRead read, int bit) {
    for (int others : new int[] {read.value(), 0, -1}) {
      int same = (others & ~bit) | (read.value() & bit);
      if (flipsWith(read, same) || !flipsWith(read, same ^ bit)) {
        return false;
      }
    }
    return true;
  }

  /** Changes each bit that makes the compared values more alike. An ID may span several reads. */
  private boolean approachEquality() {
    values.clear();
    for (RegisterRead read : reads) {
      for (int bit = 0; bit < Byte.SIZE * read.size(); bit++) {
        int before = valueOf(read);
        int distance = Integer.bitCount(difference());
        values.put(read, before ^ (1 << bit));
        if (Integer.bitCount(difference()) >= distance) {
          values.put(read, before);
        }
      }
    }
    return isFlipped();
  }

  /**
   * Values that make up the difference, give or take one, and then single bits and the extremes.
   */
  private List<Integer> candidates(RegisterRead read) {
    values.clear();
    int gap = test.evaluate(this::valueOf);
    List<Integer> candidates = new ArrayList<>();
    for (int shift = 0; shift < Byte.SIZE * read.size(); shift++) {
      for (int distance : new int[] {-gap, 1 - gap, -1 - gap, gap, gap + 1, gap - 1}) {
        candidates.add(read.value() + (distance << shift));
      }
    }
    for (int bit = 0; bit < Byte.SIZE * read.size(); bit++) {
      candidates.add(read.value() ^ (1 << bit));
    }
    candidates.addAll(List.of(0, -1));
    for (int value = 1; value < 256; value++) {
      candidates.add(value);
    }
    return candidates;
  }

  private List<WantedBits> solution() {
    List<WantedBits> wanted = new ArrayList<>();
    for (RegisterRead read : reads) {
      int mask = bitsThatMatter(read);
      if (((valueOf(read) ^ read.value()) & mask) != 0) {
        wanted.add(new WantedBits(read, mask, valueOf(read) & mask));
      }
    }
    return wanted;
  }

  private int bitsThatMatter(RegisterRead read) {
    int chosen = valueOf(read);
    int result = test.evaluate(this::valueOf);
    int mask = 0;
    for (int bit = 0; bit < Byte.SIZE * read.size(); bit++) {
      values.put(read, chosen ^ (1 << bit));
      mask |= test.evaluate(this::valueOf) != result ? 1 << bit : 0;
    }
    values.put(read, chosen);
    return mask;
  }

  private int difference() {
    return test.operation() == Operation.SUBTRACT
        ? test.left().evaluate(this::valueOf) ^ test.right().evaluate(this::valueOf)
        : test.evaluate(this::valueOf);
  }

  private boolean flipsWith(RegisterRead read, int value) {
    values.clear();
    values.put(read, value & Lanes.mask(read.size()));
    return isFlipped();
  }

  private boolean isFlipped() {
    int table = condition.truthTable();
    return ((table >>> test.flags(this::valueOf, flags) ^ table >>> flags) & 1) != 0;
  }

  private int valueOf(RegisterRead read) {
    return values.getOrDefault(read, read.value());
  }
}
