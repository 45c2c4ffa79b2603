package org.frsim.debug.report;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import org.frsim.core.Hex;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.frsim.debug.Inspector;
import org.frsim.debug.StackFrame;
import org.frsim.debug.expr.ValueText;

/** Frames and registers as GDB shows them. The names in them come from the firmware, unescaped. */
public final class StackText {
  private static final int REGISTERS_PER_ROW = 4;

  private StackText() {}

  /** A line for each frame, a mark where a handler was entered, and why there are no more. */
  public static List<String> backtrace(Inspector inspector, int limit) {
    return backtrace(inspector, inspector.stack(limit + 1), limit, frame -> List.of());
  }

  /** The same for a stack of up to {@code limit + 1} frames, with more lines under each. */
  public static List<String> backtrace(
      Inspector inspector,
      List<StackFrame> stack,
      int limit,
      Function<StackFrame, List<String>> details) {
    List<String> lines = new ArrayList<>();
    for (StackFrame frame : stack.subList(0, Math.min(limit, stack.size()))) {
      if (frame.wasInterrupted()
          && frame.level() > 0
          && stack.get(frame.level() - 1).activation() != frame.activation()) {
        lines.add("    <interrupt or trap>");
      }
      lines.add(numbered(inspector, frame));
      lines.addAll(details.apply(frame));
    }
    if (stack.size() > limit) {
      lines.add("(More stack frames follow...)");
    } else {
      lines.add(
          "Backtrace stopped: "
              + inspector.whyOutermost(stack.get(stack.size() - 1)).reason()
              + ".");
    }
    return lines;
  }

  public static String numbered(Inspector inspector, StackFrame frame) {
    if (frame.isDebuggerCall()) {
      return String.format("#%-2d %s", frame.level(), frame.function());
    }
    return String.format(
        "#%-2d %s in %s", frame.level(), Hex.word(frame.pc()), call(inspector, frame));
  }

  /** Such as {@code fib (n=2) at fib.c:10}. */
  public static String call(Inspector inspector, StackFrame frame) {
    StringJoiner arguments = new StringJoiner(", ", " (", ")");
    inspector
        .variables(frame, true)
        .forEach(
            (name, value) ->
                arguments.add(name + "=" + ValueText.brief(value, inspector.symbols())));
    return (frame.function().isEmpty() ? "??" : frame.function())
        + arguments
        + (frame.hasSource() ? " at " + fileName(frame.file()) + ":" + frame.line() : "");
  }

  /** Without its directories. */
  public static String fileName(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }

  /** All the CPU's registers, several to a line. */
  public static List<String> registerTable(Cpu cpu) {
    List<String> rows = new ArrayList<>();
    for (int first = 0; first < Reg.COUNT; first += REGISTERS_PER_ROW) {
      StringJoiner row = new StringJoiner("   ");
      for (int register = first; register < first + REGISTERS_PER_ROW; register++) {
        row.add(String.format("%-3s %s", Reg.name(register), Hex.word(cpu.get(register))));
      }
      rows.add(row.toString());
    }
    return rows;
  }

  /** The program status register by field (core manual 4.3), such as {@code [ILM=15 I Z]}. */
  public static String status(int ps) {
    String[] flags = {"C", "V", "Z", "N", "I", "S", "", "", "T", "D0", "D1"};
    StringJoiner text = new StringJoiner(" ", "[", "]").add("ILM=" + (ps >>> 16 & 31));
    for (int bit = flags.length - 1; bit >= 0; bit--) {
      if ((ps >>> bit & 1) != 0 && !flags[bit].isEmpty()) {
        text.add(flags[bit]);
      }
    }
    return text.toString();
  }
}
