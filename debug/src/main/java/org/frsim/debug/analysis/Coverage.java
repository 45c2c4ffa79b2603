package org.frsim.debug.analysis;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.frsim.core.Machine;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Scope;

/** Counts what runs, and gives the counts by source line, function and branch. */
public final class Coverage {
  /** No compiler makes a longer row, but damaged debug information can. */
  private static final int MAX_ROW_BYTES = 1 << 16;

  private static final ExecutionCounts.Count NEVER = new ExecutionCounts.Count(0, 0);

  private final Machine machine;
  private final DebugInfo info;
  private final ExecutionCounts counts = new ExecutionCounts();

  /** Starts counting. */
  public Coverage(Machine machine, DebugInfo info) {
    this.machine = machine;
    this.info = info;
    machine.probes().setCounts(counts);
  }

  /** Writes the lines of an LCOV tracefile. */
  public void writeLcov(Consumer<String> out) {
    SortedMap<Integer, ExecutionCounts.Count> ran = counts.byAddress();
    Map<String, FileCoverage> files = new TreeMap<>();
    List<Line> rows = info.lines().all();
    for (int i = 0; i < rows.size(); i++) {
      Line row = rows.get(i);
      int end =
          i + 1 < rows.size() && row.contains(rows.get(i + 1).address())
              ? rows.get(i + 1).address()
              : row.end();
      addRow(row, end, ran, files.computeIfAbsent(row.file(), path -> new FileCoverage()));
    }
    info.functions().forEach(function -> addFunctions(function, ran, files));
    files.forEach((path, file) -> file.writeLcov(path, out));
  }

  private void addRow(
      Line row, int end, Map<Integer, ExecutionCounts.Count> ran, FileCoverage file) {
    long executions = ran.getOrDefault(row.address(), NEVER).executed();
    long length = Math.min(Integer.toUnsignedLong(end - row.address()), MAX_ROW_BYTES);
    int offset = 0;
    while (offset < length) {
      int address = row.address() + offset;
      Instruction instruction = Instruction.decode(machine.bus().peek(address, 2));
      ExecutionCounts.Count count = ran.getOrDefault(address, NEVER);
      // A jump may enter a row in the middle.
      executions = executions > 0 ? executions : count.executed();
      if (isConditionalBranch(instruction)) {
        file.addBranch(row.line(), count);
      }
      offset += instruction.length;
    }
    file.addRow(row, info.scopeAt(row.address()).map(Scope::function), executions);
  }

  private static void addFunctions(
      Scope scope, Map<Integer, ExecutionCounts.Count> ran, Map<String, FileCoverage> files) {
    FileCoverage file = files.get(scope.file());
    if (file != null
        && scope.kind() != Scope.Kind.BLOCK
        && !scope.name().isEmpty()
        && scope.line() > 0) {
      file.addFunction(
          scope.name(), scope.line(), ran.getOrDefault(scope.entry(), NEVER).executed());
    }
    scope.children().forEach(child -> addFunctions(child, ran, files));
  }

  private static boolean isConditionalBranch(Instruction instruction) {
    return instruction.operation == Operation.BRANCH
        && instruction.condition != Condition.RA
        && instruction.condition != Condition.NO;
  }
}
