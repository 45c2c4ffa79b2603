package org.frsim.core.cpu;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** How often each instruction ran, and how often each relative branch was taken. */
public final class ExecutionCounts {
  /** The counts of one instruction. */
  public record Count(long executed, long taken) {}

  /** A counter of runs through some instructions, which compiled code increments by itself. */
  public static final class Counter {
    public long value;
  }

  /** Instructions that run in a row, and those among them that are taken branches. */
  private record Path(List<Integer> addresses, List<Integer> taken) {}

  private final Map<Integer, long[]> singles = new HashMap<>();
  private final Map<Path, Counter> paths = new HashMap<>();

  /** By address, for every instruction that ran. */
  public SortedMap<Integer, Count> byAddress() {
    SortedMap<Integer, Count> totals = new TreeMap<>(Integer::compareUnsigned);
    singles.forEach((address, counts) -> add(totals, address, counts[0], counts[1]));
    paths.forEach(
        (path, counter) -> {
          if (counter.value > 0) {
            path.addresses().forEach(address -> add(totals, address, counter.value, 0));
            path.taken().forEach(address -> add(totals, address, 0, counter.value));
          }
        });
    return totals;
  }

  /** The counter that stands for one run of these instructions, with these branches taken. */
  public Counter counterFor(List<Integer> addresses, List<Integer> taken) {
    return paths.computeIfAbsent(
        new Path(List.copyOf(addresses), List.copyOf(taken)), path -> new Counter());
  }

  void count(int address, boolean taken) {
    long[] counts = singles.computeIfAbsent(address, key -> new long[2]);
    counts[0]++;
    counts[1] += taken ? 1 : 0;
  }

  private static void add(Map<Integer, Count> totals, int address, long executed, long taken) {
    totals.merge(
        address,
        new Count(executed, taken),
        (a, b) -> new Count(a.executed() + b.executed(), a.taken() + b.taken()));
  }
}
