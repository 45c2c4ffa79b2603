package org.frsim.app.dashboard;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;
import org.frsim.debug.Inspector;
import org.frsim.debug.MemoryLocation;
import org.frsim.debug.Places;
import org.frsim.debug.SourceFiles;
import org.frsim.debug.SourceLocation;
import org.frsim.debug.StackFrame;
import org.frsim.images.Program;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Scope;

/** The code at a stack frame or another place, as source and as instructions. */
final class CodeView {
  private static final int LINES_AROUND = 1000;
  private static final int MAX_LINE_LENGTH = 400;

  /** Eight digits alone are an address. */
  private static final Pattern LINE = Pattern.compile("(.+:)?\\s*(\\d{1,7})");

  record Caller(long address, String function, String file, int line) {}

  record TaskRow(int number, String name, String state, boolean running) {}

  /**
   * @param file empty if the place has no line
   * @param source from {@code firstLine} on, and empty if the file is missing
   * @param warning why the file may not be the one that was compiled
   */
  record Code(
      long address,
      String file,
      int line,
      List<InstructionWindow.Row> instructions,
      List<Caller> stack,
      List<TaskRow> tasks,
      int firstLine,
      List<String> source,
      String warning) {}

  private final Program program;
  private final SourceLocation location;
  private final List<InstructionWindow.Row> instructions;
  private final List<Caller> stack;
  private final List<TaskRow> tasks;

  /** Looks at the request's {@code place}, or at its stack frame if that is empty. */
  CodeView(BoardView board, Request request) {
    program = board.debugged().program();
    StackFrame frame = board.frame(request);
    String place = request.text("place").strip();
    location =
        place.isEmpty()
            ? new SourceLocation(frame.pc(), null, frame.file(), frame.line())
            : locate(place, board.inspector(), frame);
    instructions = new InstructionWindow(board.inspector()).around(location.address());
    stack =
        board.stack(request).stream()
            .map(
                each ->
                    new Caller(
                        Integer.toUnsignedLong(each.pc()),
                        each.function(),
                        each.file(),
                        each.line()))
            .toList();
    tasks =
        board.debugged().tasks().list().stream()
            .map(task -> new TaskRow(task.number(), task.name(), task.state(), task.running()))
            .toList();
  }

  /** For a server's thread, so that the board does not wait for a disk. */
  Code withSource(SourceFiles sources) {
    SourceFiles.Source source =
        location.hasSource() ? sources.read(program, location.file()) : SourceFiles.Source.MISSING;
    int first = Math.max(1, Math.min(location.line(), source.lines().size()) - LINES_AROUND);
    List<String> lines =
        source.lines().stream()
            .skip(first - 1L)
            .limit(2L * LINES_AROUND)
            .map(text -> text.substring(0, Math.min(text.length(), MAX_LINE_LENGTH)))
            .toList();
    return new Code(
        Integer.toUnsignedLong(location.address()),
        location.file(),
        location.line(),
        instructions,
        stack,
        tasks,
        first,
        lines,
        source.warning());
  }

  private static SourceLocation locate(String place, Inspector inspector, StackFrame frame) {
    Places places = new Places(inspector, frame);
    Matcher numbered = LINE.matcher(place);
    if (numbered.matches()) {
      // Unlike a breakpoint's, a line that is looked at need have no code.
      SourceLocation near;
      try {
        near = places.resolve(place).get(0);
      } catch (DebugException noCodeAfterIt) {
        near = places.resolve(place.substring(0, numbered.start(2)) + "1").get(0);
      }
      return new SourceLocation(
          near.address(), null, near.file(), Integer.parseInt(numbered.group(2)));
    }
    if (!inspector.debugInfo().instancesOf(place.substring(place.lastIndexOf(':') + 1)).isEmpty()
        || !inspector.debugInfo().instancesOf(place).isEmpty()) {
      SourceLocation site = places.resolve(place).get(0);
      Scope function = site.function();
      return function == null || function.line() == 0
          ? site
          : new SourceLocation(function.entry(), function, function.file(), function.line());
    }
    int address =
        place.startsWith("*")
            ? places.resolve(place).get(0).address()
            : MemoryLocation.of(place, inspector, frame).address() & ~1;
    Optional<Line> line = inspector.lineAt(address);
    return new SourceLocation(
        address, null, line.map(Line::file).orElse(""), line.map(Line::line).orElse(0));
  }
}
