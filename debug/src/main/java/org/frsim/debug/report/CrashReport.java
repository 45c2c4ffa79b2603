package org.frsim.debug.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Instruction;
import org.frsim.core.state.State;
import org.frsim.debug.Inspector;
import org.frsim.debug.history.History;
import org.frsim.debug.history.Moment;
import org.frsim.debug.history.Trail;
import org.frsim.debug.history.Trail.Entry;
import org.jspecify.annotations.Nullable;

/** What is known of a machine that has failed: its registers, its stack and how it got there. */
public final class CrashReport {
  private static final int FRAMES = 32;
  private static final int BRANCHES = 16;
  private static final int MAX_ENTRIES = 200_000;

  private CrashReport() {}

  /** The machine ends as it began. With no history, the last branches are left out. */
  public static List<String> of(Inspector inspector, @Nullable History history) {
    Cpu cpu = inspector.machine().cpu();
    List<String> lines = new ArrayList<>();
    if (inspector.mappedLength(cpu.pc, 2) == 2) {
      section(
          lines,
          "Instruction:",
          List.of(inspector.describe(cpu.pc) + ": " + inspector.disassemble(cpu.pc).text()));
    }
    section(lines, "Registers:", StackText.registerTable(cpu));
    section(lines, "Backtrace:", StackText.backtrace(inspector, FRAMES));
    if (history != null) {
      section(
          lines,
          "Last branches taken, the latest first:",
          lastBranches(inspector, history, BRANCHES));
    }
    return lines;
  }

  /** Found by running the last stretch again. A loop's branch is listed once, with its count. */
  public static List<String> lastBranches(Inspector inspector, History history, int count) {
    Moment end = history.now();
    State state = history.machine().save();
    List<String> lines = trace(inspector, new Trail(history), count);
    history.seek(end);
    if (!history.now().equals(end)) {
      // Something changed the machine behind the history's back, as a hook of a test can.
      history.machine().restore(state);
      history.restart();
      return List.of("not known: the run did not repeat");
    }
    return lines.isEmpty() ? List.of("none") : lines;
  }

  private record Branch(int from, int to, String how) {}

  private static List<String> trace(Inspector inspector, Trail trail, int count) {
    List<Branch> branches = new ArrayList<>();
    List<Integer> repeats = new ArrayList<>();
    for (int entries = 0; entries < MAX_ENTRIES && trail.peek() != null; entries++) {
      Branch branch = branchOf(Objects.requireNonNull(trail.take()), trail);
      int last = branches.size() - 1;
      if (branch != null && last >= 0 && branches.get(last).equals(branch)) {
        repeats.set(last, repeats.get(last) + 1);
      } else if (branch != null && branches.size() == count) {
        break;
      } else if (branch != null) {
        branches.add(branch);
        repeats.add(1);
      }
    }
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < branches.size(); i++) {
      Branch branch = branches.get(i);
      boolean cut = i == branches.size() - 1 && trail.peek() != null && branches.size() < count;
      lines.add(
          inspector.describe(branch.from())
              + " -> "
              + inspector.describe(branch.to())
              + "  "
              + branch.how()
              + (repeats.get(i) > 1
                  ? (cut ? ", at least " : ", ") + repeats.get(i) + " times"
                  : ""));
    }
    return lines;
  }

  private static @Nullable Branch branchOf(Entry entry, Trail trail) {
    Instruction in = entry.instruction();
    if (in == null) {
      return new Branch(entry.pc(), entry.nextPc(), "interrupt " + entry.vector());
    }
    if (entry.nextPc() == entry.pc() + in.length) {
      return null;
    }
    Entry branch = entry.inDelaySlot() ? trail.peek() : entry;
    Instruction cause = branch == null ? null : branch.instruction();
    return branch == null || cause == null
        ? null
        : new Branch(branch.pc(), entry.nextPc(), cause.mnemonic());
  }

  private static void section(List<String> lines, String title, List<String> body) {
    lines.add(title);
    body.forEach(line -> lines.add("  " + line));
  }
}
