package org.frsim.app.dashboard;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.Breakpoints;
import org.frsim.debug.Debugger;
import org.frsim.debug.Inspector;
import org.frsim.debug.StackFrame;
import org.frsim.images.Symbol;
import org.frsim.images.dwarf.Line;

/** The code around the PC or another place, as source and as instructions, and its breakpoints. */
final class CodeView {
  private static final int INSTRUCTIONS_BEFORE = 40;
  private static final int INSTRUCTIONS_AFTER = 120;
  private static final int MAX_LOOK_BACK = 16_384;
  private static final int LINES_AROUND = 1000;
  private static final int MAX_LINE_LENGTH = 400;
  private static final int MAX_FRAMES = 32;

  record Row(long address, String label, String text) {}

  record Caller(long address, String function, String file, int line) {}

  /** {@code file} is empty if the place has no line, and {@code source} if the file is missing. */
  record Code(
      long address,
      String file,
      int line,
      List<Row> instructions,
      List<Caller> stack,
      int firstLine,
      List<String> source) {}

  record Mark(String place, List<Long> addresses, List<String> lines) {}

  private final Debugger debugger;

  CodeView(Debugger debugger) {
    this.debugger = debugger;
  }

  /** Without its source, which is not for the board's thread to read. An empty place is the PC. */
  Code at(String place) {
    Inspector inspector = debugger.inspector();
    List<StackFrame> stack = inspector.stack(MAX_FRAMES);
    StackFrame top = stack.get(0);
    int address = place.isEmpty() ? top.pc() : resolve(place).get(0);
    Optional<Line> line = inspector.lineAt(address);
    return new Code(
        Integer.toUnsignedLong(address),
        place.isEmpty() ? top.file() : line.map(Line::file).orElse(""),
        place.isEmpty() ? top.line() : line.map(Line::line).orElse(0),
        disassemble(address),
        stack.stream()
            .map(
                frame ->
                    new Caller(
                        Integer.toUnsignedLong(frame.pc()),
                        frame.function(),
                        frame.file(),
                        frame.line()))
            .toList(),
        1,
        List.of());
  }

  Code withSource(Code code) {
    int first = Math.max(1, code.line - LINES_AROUND);
    List<String> source =
        debugger.sources().read(debugger.selected().program(), code.file).lines().stream()
            .skip(first - 1L)
            .limit(2L * LINES_AROUND)
            .map(text -> text.substring(0, Math.min(text.length(), MAX_LINE_LENGTH)))
            .toList();
    return new Code(
        code.address, code.file, code.line, code.instructions, code.stack, first, source);
  }

  /** Removes the breakpoints at a place, or sets one if it has none. */
  void toggleBreakpoint(String place) {
    List<Integer> addresses = resolve(place);
    Breakpoints breakpoints = debugger.breakpoints();
    List<Breakpoint> there =
        breakpoints.all().stream()
            .filter(set -> !Collections.disjoint(set.addresses(), addresses))
            .toList();
    there.forEach(breakpoints::remove);
    if (there.isEmpty()) {
      breakpoints.add(place, addresses);
    }
  }

  List<Mark> breakpoints() {
    return debugger.breakpoints().all().stream().map(this::describe).toList();
  }

  private Mark describe(Breakpoint breakpoint) {
    List<Integer> addresses = breakpoint.addresses();
    return new Mark(
        breakpoint.text(),
        addresses.stream().map(Integer::toUnsignedLong).toList(),
        addresses.stream()
            .flatMap(at -> debugger.inspector().lineAt(at).stream())
            .map(line -> line.file() + ":" + line.line())
            .toList());
  }

  private List<Integer> resolve(String place) {
    return debugger
        .inspector()
        .resolve(place.startsWith("0x") ? "*" + place : place, debugger.inspector().top());
  }

  /** Instructions differ in length, so what comes before is known only from a function's start. */
  private List<Row> disassemble(int address) {
    Inspector inspector = debugger.inspector();
    int start = inspector.symbols().containing(address).map(Symbol::address).orElse(address);
    List<Integer> before = new ArrayList<>();
    for (int at = start;
        address - at > 0 && address - start <= MAX_LOOK_BACK;
        at += inspector.disassemble(at).length()) {
      before.add(at);
    }
    List<Integer> shown =
        new ArrayList<>(
            before.subList(Math.max(0, before.size() - INSTRUCTIONS_BEFORE), before.size()));
    for (int i = 0, at = address;
        i < INSTRUCTIONS_AFTER;
        i++, at += inspector.disassemble(at).length()) {
      shown.add(at);
    }
    return shown.stream().map(this::row).toList();
  }

  private Row row(int address) {
    Inspector inspector = debugger.inspector();
    return new Row(
        Integer.toUnsignedLong(address),
        inspector.symbols().describe(address).orElse(""),
        inspector.disassemble(address).text());
  }
}
