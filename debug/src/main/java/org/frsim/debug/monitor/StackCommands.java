package org.frsim.debug.monitor;

import java.util.List;
import java.util.Map;
import org.frsim.debug.DebugException;
import org.frsim.debug.Inspector;
import org.frsim.debug.StackFrame;
import org.frsim.debug.expr.Value;
import org.frsim.debug.expr.ValueText;
import org.frsim.debug.report.StackText;
import org.frsim.images.dwarf.Line;

/** The commands that show frames, their variables and their source. */
final class StackCommands {
  private static final int DEFAULT_FRAMES = 200;
  private static final int LISTED_LINES = 10;

  private final View view;
  private final Inspector inspector;

  StackCommands(View view) {
    this.view = view;
    this.inspector = view.inspector;
  }

  void addTo(CommandTable commands, CommandTable info) {
    commands.add(
        "backtrace bt where",
        "[N]",
        "Show the calls and interrupts that led here.",
        this::backtrace);
    commands.add(
        "frame f",
        "[N]",
        "Select or show a frame.",
        text -> select(text.isEmpty() ? view.frame().level() : view.count(text)));
    commands.add(
        "up", "[N]", "Select a caller.", text -> select(view.frame().level() + view.count(text)));
    commands.add(
        "down", "[N]", "Select a callee.", text -> select(view.frame().level() - view.count(text)));
    commands.add("list l", "[PLACE]", "Show source lines.", this::list);
    info.add("args", "", "The frame's arguments.", ignored -> variables(true));
    info.add("locals", "", "The frame's local variables.", ignored -> variables(false));
    info.add("stack s", "[N]", "The backtrace.", this::backtrace);
    info.add("line", "[PLACE]", "The line and address of a place.", this::line);
    info.add(
        "symbol",
        "ADDRESS",
        "The symbol at an address.",
        text -> view.say(inspector.describe(view.evaluate(text).asAddress())));
  }

  private void backtrace(String count) {
    long frames = count.isEmpty() ? DEFAULT_FRAMES : view.count(count);
    StackText.backtrace(inspector, (int) Math.min(frames, Inspector.MAX_FRAMES - 1))
        .forEach(view::say);
  }

  private void select(long level) {
    view.select(level);
    view.say(StackText.numbered(inspector, view.frame()));
    view.showPlace(view.frame());
  }

  private void variables(boolean arguments) {
    StackFrame frame = view.frame();
    Map<String, Value> variables = inspector.variables(frame, arguments);
    if (variables.isEmpty()) {
      view.say(
          frame.scope() == null
              ? "No symbol table info available."
              : arguments ? "No arguments." : "No locals.");
    }
    variables.forEach(
        (name, value) ->
            view.say(name + " = " + ValueText.orError(value, inspector.symbols(), ' ')));
  }

  private Line lineOf(String place) {
    int address =
        place.isEmpty()
            ? view.frame().activation().site()
            : inspector.resolve(place, view.frame()).get(0);
    return inspector
        .lineAt(address)
        .orElseThrow(
            () ->
                new DebugException(
                    "No line number information for " + inspector.describe(address) + "."));
  }

  private void line(String place) {
    Line line = lineOf(place);
    view.say(
        "Line "
            + line.line()
            + " of \""
            + line.file()
            + "\" starts at address "
            + inspector.describe(line.address())
            + ".");
  }

  private void list(String place) {
    if (!place.isEmpty() || view.listLine == 0) {
      Line line = lineOf(place);
      view.listFile = line.file();
      view.listLine = Math.max(1, line.line() - LISTED_LINES / 2);
    }
    List<String> lines = view.source(view.listFile);
    if (view.listLine > lines.size()) {
      throw new DebugException(
          lines.isEmpty()
              ? "Cannot read " + view.listFile + "."
              : view.listFile + " has only " + lines.size() + " lines.");
    }
    for (int end = Math.min(view.listLine + LISTED_LINES, lines.size() + 1);
        view.listLine < end;
        view.listLine++) {
      view.say(view.listLine + "\t" + lines.get(view.listLine - 1));
    }
  }
}
