package org.frsim.debug.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.images.dwarf.Line;
import org.frsim.images.dwarf.Scope;

/** The counts for one source file, and their record in LCOV's format. */
final class FileCoverage {
  private record FunctionCount(int line, long calls) {}

  /** A line within one function or inlined copy. Its rows are parts of the same arrivals. */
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

  void addRow(Line row, Optional<Scope> function, long arrivals) {
    lines
        .computeIfAbsent(row.line(), line -> new HashMap<>())
        .merge(new Copy(function, row.statement()), arrivals, Math::max);
  }

  void addBranch(int line, ExecutionCounts.Count count) {
    branches.computeIfAbsent(line, key -> new ArrayList<>()).add(count);
  }

  void writeLcov(String path, Consumer<String> out) {
    out.accept("TN:");
    out.accept("SF:" + path);
    functions.forEach((name, function) -> out.accept("FN:" + function.line + "," + name));
    functions.forEach((name, function) -> out.accept("FNDA:" + function.calls + "," + name));
    writeTotals("FN", functions.values().stream().map(FunctionCount::calls).toList(), out);

    List<Long> ways = new ArrayList<>();
    branches.forEach(
        (line, counts) -> {
          for (int block = 0; block < counts.size(); block++) {
            ExecutionCounts.Count count = counts.get(block);
            long[] outcomes = {count.taken(), count.executed() - count.taken()};
            for (int way = 0; way < outcomes.length; way++) {
              ways.add(outcomes[way]);
              String times = count.executed() == 0 ? "-" : Long.toString(outcomes[way]);
              out.accept("BRDA:" + line + "," + block + "," + way + "," + times);
            }
          }
        });
    writeTotals("BR", ways, out);

    lines.forEach((line, copies) -> out.accept("DA:" + line + "," + arrivals(copies)));
    writeTotals("L", lines.values().stream().map(FileCoverage::arrivals).toList(), out);
    out.accept("end_of_record");
  }

  /** The optimizer moves stray parts of a line about, so its statements count if it has any. */
  private static long arrivals(Map<Copy, Long> copies) {
    boolean hasStatement = copies.keySet().stream().anyMatch(Copy::statement);
    return copies.entrySet().stream()
        .filter(copy -> copy.getKey().statement == hasStatement)
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  private static void writeTotals(String prefix, List<Long> counts, Consumer<String> out) {
    out.accept(prefix + "F:" + counts.size());
    out.accept(prefix + "H:" + counts.stream().filter(count -> count > 0).count());
  }
}
