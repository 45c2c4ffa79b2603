package org.frsim.debug.monitor;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.core.Hex;
import org.frsim.debug.DebugException;
import org.frsim.debug.Inspector;
import org.frsim.debug.StackFrame;
import org.frsim.debug.expr.ValueText;
import org.frsim.debug.report.StackText;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Scope;

/** The commands that show frames, their variables and their source. */
final class StackCommands {
  private static final int DEFAULT_FRAMES = 200;
  private static final int LISTED_LINES = 10;
  private static final Pattern RANGE = Pattern.compile("([^,]+),\\s*(\\d{0,9})");
  private static final Pattern NUMBERED = Pattern.compile("(.+:|)(\\d{1,9})");

  private final View view;

  StackCommands(View view) {
    this.view = view;
  }

  void addTo(CommandTable commands, CommandTable info) {
    commands.add(
        "backtrace bt where",
        "[full] [N]",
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
    commands.add("return", "[VALUE]", "Make the selected frame return now.", this::forceReturn);
    commands.add("list l", "[PLACE[,LAST]]", "Show source lines.", this::list);
    info.add("args", "", "The frame's arguments.", ignored -> variables(true));
    info.add("locals", "", "The frame's local variables.", ignored -> variables(false));
    info.add("stack s", "[N]", "The backtrace.", this::backtrace);
    info.add("line", "[PLACE]", "The line and address of a place.", this::line);
    info.add("frame f", "", "The frame's addresses.", ignored -> describeFrame());
  }

  private void backtrace(String argument) {
    boolean full = argument.matches("-?full\\b.*");
    String count = argument.replaceFirst("^-?full\\b\\s*", "");
    int frames =
        (int)
            Math.min(
                count.isEmpty() ? DEFAULT_FRAMES : view.count(count), Inspector.MAX_FRAMES - 1);
    StackText.backtrace(
            view.inspector(),
            view.stack(frames + 1),
            frames,
            frame ->
                full
                    ? assignments(frame, false).stream().map(line -> "        " + line).toList()
                    : List.of())
        .forEach(view::say);
  }

  private void forceReturn(String value) {
    StackFrame frame = view.runningFrame();
    view.debugger.forceReturn(frame, value.isEmpty() ? null : view.evaluate(value));
    select(0);
  }

  private void describeFrame() {
    StackFrame frame = view.frame();
    view.say(StackText.numbered(view.inspector(), frame));
    view.say(" sp = " + Hex.word(frame.activation().sp()));
    view.caller()
        .ifPresent(
            caller ->
                view.say(
                    " returns to "
                        + view.inspector().describe(caller.pc())
                        + " with sp = "
                        + Hex.word(caller.sp())));
  }

  private List<String> assignments(StackFrame frame, boolean arguments) {
    return view.inspector().variables(frame, arguments).entrySet().stream()
        .map(
            each ->
                each.getKey()
                    + " = "
                    + ValueText.orError(each.getValue(), view.inspector().symbols(), ' '))
        .toList();
  }

  private void select(long level) {
    view.select(level);
    view.say(StackText.numbered(view.inspector(), view.frame()));
    view.showPlace(view.frame());
  }

  private void variables(boolean arguments) {
    StackFrame frame = view.frame();
    List<String> variables = assignments(frame, arguments);
    if (variables.isEmpty()) {
      view.say(
          frame.scope() == null
              ? "No symbol table info available."
              : arguments ? "No arguments." : "No locals.");
    }
    variables.forEach(view::say);
  }

  private Line lineOf(String place) {
    int address =
        place.isEmpty()
            ? view.frame().activation().site()
            : view.inspector().resolve(place, view.frame()).get(0);
    return view.inspector()
        .lineAt(address)
        .orElseThrow(
            () ->
                new DebugException(
                    "No line number information for " + view.inspector().describe(address) + "."));
  }

  private void line(String place) {
    Line line = lineOf(place);
    view.say(
        "Line "
            + line.line()
            + " of \""
            + line.file()
            + "\" starts at address "
            + view.inspector().describe(line.address())
            + ".");
  }

  private void list(String argument) {
    Matcher range = RANGE.matcher(argument);
    boolean ranged = range.matches();
    if (!argument.isEmpty() || view.listLine == 0) {
      chooseListStart(ranged ? range.group(1) : argument);
      view.listLine = Math.max(1, view.listLine - (ranged ? 0 : LISTED_LINES / 2));
    }
    List<String> lines = view.source(view.listFile);
    if (view.listLine > lines.size()) {
      throw new DebugException(
          lines.isEmpty()
              ? "Cannot read " + view.listFile + "."
              : view.listFile + " has only " + lines.size() + " lines.");
    }
    int last =
        ranged && !range.group(2).isEmpty()
            ? Integer.parseInt(range.group(2))
            : view.listLine + LISTED_LINES - 1;
    for (; view.listLine <= Math.min(last, lines.size()); view.listLine++) {
      view.say(view.listLine + "\t" + lines.get(view.listLine - 1));
    }
  }

  /** Unlike a breakpoint's, a line that is listed need have no code. */
  private void chooseListStart(String place) {
    Matcher numbered = NUMBERED.matcher(place);
    StackFrame frame = view.frame();
    if (place.isEmpty() && frame.hasSource()) {
      view.listFile = frame.file();
      view.listLine = frame.line();
      return;
    }
    if (numbered.matches()) {
      view.listFile = fileToList(numbered.group(1).replaceFirst(":$", "").strip());
      view.listLine = Integer.parseInt(numbered.group(2));
      return;
    }
    // The function's first address may belong to code that was inlined from another file.
    List<Scope> functions =
        view.inspector().debugInfo().instancesOf(place.isEmpty() ? "main" : place);
    Line line = lineOf(place.isEmpty() ? "main" : place);
    boolean elsewhere =
        !functions.isEmpty()
            && !functions.get(0).file().isEmpty()
            && !functions.get(0).file().equals(line.file());
    view.listFile = elsewhere ? functions.get(0).file() : line.file();
    view.listLine = elsewhere ? functions.get(0).line() : line.line();
  }

  /** With no name, that is the file being listed, or else the frame's, or else that of main. */
  private String fileToList(String name) {
    if (name.isEmpty()) {
      if (view.listLine == 0) {
        chooseListStart("");
      }
      return view.listFile;
    }
    return view.inspector().debugInfo().lines().filesMatching(name).stream()
        .findFirst()
        .orElseThrow(() -> new DebugException("No source file named " + name + "."));
  }
}
