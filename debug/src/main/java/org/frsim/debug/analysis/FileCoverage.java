package org.frsim.debug.analysis;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Scope;

/**
 * The counts for one source file, and their record in LCOV's format.
 *
 * <p>genhtml 2.x rejects a record whose function, line and branch counts contradict each other,
 * which the raw counts of optimized code do. They are reconciled when the record is written.
 */
final class FileCoverage {
  private record FunctionCount(int line, long calls) {}

  /** The rows of one source line within one function or inlined copy. They share one count. */
  private record Copy(Optional<Scope> function, boolean statement) {}

  private final Map<String, FunctionCount> functions = new TreeMap<>();
  private final Map<Integer, Map<Copy, Long>> lines = new TreeMap<>();
  private final Map<Integer, List<ExecutionCounts.Count>> branches = new TreeMap<>();

  void addFunction(String name, int line, long calls) {
    functions.merge(
        name,
        new FunctionCount(line, calls),
        (a, b) -> new FunctionCount(a.line, a.calls + b.calls));
  }

  void addRow(Line row, Optional<Scope> function, long executions) {
    lines
        .computeIfAbsent(row.line(), line -> new HashMap<>())
        .merge(new Copy(function, row.statement()), executions, Math::max);
  }

  void addBranch(int line, ExecutionCounts.Count count) {
    branches.computeIfAbsent(line, key -> new ArrayList<>()).add(count);
  }

  void writeLcov(String path, Consumer<String> out) {
    NavigableMap<Integer, Long> lineCounts = new TreeMap<>();
    lines.forEach((line, copies) -> lineCounts.put(line, lineCount(line, copies)));
    Map<String, FunctionCount> reported = reconcileFunctions(lineCounts);

    out.accept("TN:");
    out.accept("SF:" + path);
    reported.forEach((name, function) -> out.accept("FN:" + function.line + "," + name));
    reported.forEach((name, function) -> out.accept("FNDA:" + function.calls + "," + name));
    writeTotals("FN", reported.values().stream().map(FunctionCount::calls).toList(), out);
    writeBranches(lineCounts, out);
    lineCounts.forEach((line, count) -> out.accept("DA:" + line + "," + count));
    writeTotals("L", lineCounts.values(), out);
    out.accept("end_of_record");
  }

  /**
   * Counts only the line's statement rows if it has any, because the optimizer moves the other
   * parts of a line elsewhere. A line has run if one of its branches has.
   */
  private long lineCount(int line, Map<Copy, Long> copies) {
    boolean hasStatement = copies.keySet().stream().anyMatch(Copy::statement);
    long count =
        copies.entrySet().stream()
            .filter(copy -> copy.getKey().statement == hasStatement)
            .mapToLong(Map.Entry::getValue)
            .sum();
    return count > 0 ? count : branchExecutions(line);
  }

  private long branchExecutions(int line) {
    return branches.getOrDefault(line, List.of()).stream()
        .mapToLong(ExecutionCounts.Count::executed)
        .max()
        .orElse(0);
  }

  /**
   * Returns the functions to report, and gives the line that declares each one a count, as gcov
   * does. genhtml takes a function to extend to the next one, and requires that it was called if
   * and only if one of those lines ran.
   */
  private Map<String, FunctionCount> reconcileFunctions(NavigableMap<Integer, Long> lineCounts) {
    NavigableMap<Integer, List<String>> namesByLine = new TreeMap<>();
    functions.forEach(
        (name, function) ->
            namesByLine.computeIfAbsent(function.line, line -> new ArrayList<>()).add(name));
    Map<String, FunctionCount> reported = new TreeMap<>();
    int end = Integer.MAX_VALUE;
    for (int start : namesByLine.descendingKeySet()) {
      List<String> names = namesByLine.getOrDefault(start, List.of());
      NavigableMap<Integer, Long> body = lineCounts.subMap(start, true, end, false);
      Map<String, FunctionCount> declared = new TreeMap<>();
      names.forEach(name -> declared.put(name, new FunctionCount(start, calls(name, body))));
      long calls = declared.values().stream().mapToLong(FunctionCount::calls).sum();
      boolean bodyRan = body.values().stream().anyMatch(count -> count > 0);
      if (calls == 0 && bodyRan) {
        // The lines that ran belong to a later function that has no code of its own, and so no
        // record. Reporting this one would need the false claim that it was called.
        continue;
      }
      if (!bodyRan || !lineCounts.containsKey(start)) {
        lineCounts.put(start, calls);
      }
      reported.putAll(declared);
      end = start;
    }
    return reported;
  }

  /**
   * An inlined copy can run without passing its nominal entry address. Its count is then that of
   * its first line that ran.
   */
  private long calls(String name, NavigableMap<Integer, Long> body) {
    long entries = Objects.requireNonNull(functions.get(name)).calls;
    if (entries > 0) {
      return entries;
    }
    long firstCount = 0;
    for (Map.Entry<Integer, Long> line : body.entrySet()) {
      firstCount = firstCount > 0 ? firstCount : line.getValue();
      if (firstCount > 0 && belongsTo(line.getKey(), name)) {
        return firstCount;
      }
    }
    return 0;
  }

  private boolean belongsTo(int line, String function) {
    return lines.getOrDefault(line, Map.of()).keySet().stream()
        .anyMatch(copy -> copy.function.map(Scope::name).orElse("").equals(function));
  }

  /** genhtml rejects a line that ran while none of its branches did, so those are left out. */
  private void writeBranches(Map<Integer, Long> lineCounts, Consumer<String> out) {
    List<Long> outcomeCounts = new ArrayList<>();
    branches.forEach(
        (line, counts) -> {
          if (lineCounts.getOrDefault(line, 0L) > 0 && branchExecutions(line) == 0) {
            return;
          }
          for (int block = 0; block < counts.size(); block++) {
            ExecutionCounts.Count count = counts.get(block);
            long[] outcomes = {count.taken(), count.executed() - count.taken()};
            for (int branch = 0; branch < outcomes.length; branch++) {
              outcomeCounts.add(outcomes[branch]);
              String times = count.executed() == 0 ? "-" : Long.toString(outcomes[branch]);
              out.accept("BRDA:" + line + "," + block + "," + branch + "," + times);
            }
          }
        });
    writeTotals("BR", outcomeCounts, out);
  }

  private static void writeTotals(String prefix, Collection<Long> counts, Consumer<String> out) {
    out.accept(prefix + "F:" + counts.size());
    out.accept(prefix + "H:" + counts.stream().filter(count -> count > 0).count());
  }
}
