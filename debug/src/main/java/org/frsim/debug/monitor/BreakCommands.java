package org.frsim.debug.monitor;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.Breakpoints;
import org.frsim.debug.DebugException;
import org.frsim.debug.DebuggedBoard;
import org.frsim.debug.SourceLocation;
import org.frsim.debug.StackFrame;
import org.frsim.debug.expr.Value;
import org.frsim.debug.report.StackText;

/** The commands that set and manage breakpoints and watchpoints. */
final class BreakCommands {
  private static final Pattern CONDITION = Pattern.compile("(?:^|\\s)if\\b");
  private static final Pattern WATCH_FLAG = Pattern.compile("-(any|l|location)\\s+");

  private final View view;

  BreakCommands(View view) {
    this.view = view;
  }

  void addTo(CommandTable commands, CommandTable info) {
    commands.add(
        "break b br hbreak",
        "[PLACE] [if TEST]",
        "Stop at FUNCTION, FILE:LINE, LINE or *ADDRESS.",
        text -> set(text, false));
    commands.add("tbreak", "[PLACE] [if TEST]", "The same, once.", text -> set(text, true));
    commands.add(
        "watch",
        "[-any] VALUE [if TEST]",
        "Stop when it changes; with -any, at every write.",
        text -> watch(text, Breakpoint.Kind.CHANGE));
    commands.add(
        "rwatch",
        "VALUE [if TEST]",
        "Stop when it is read.",
        text -> watch(text, Breakpoint.Kind.READ));
    commands.add(
        "awatch",
        "VALUE [if TEST]",
        "Stop when it is read or written.",
        text -> watch(text, Breakpoint.Kind.ACCESS));
    commands.add(
        "delete d",
        "[N...]",
        "Remove breakpoints, or all.",
        text -> chosen(text).forEach(each -> ownerOf(each).remove(each)));
    commands.add("clear", "[PLACE]", "Remove the breakpoints at a place.", this::clear);
    commands.add(
        "disable dis",
        "[N...]",
        "Switch breakpoints off.",
        text -> chosen(text).forEach(each -> each.setEnabled(false)));
    commands.add(
        "enable en",
        "[N...]",
        "Switch them on again.",
        text -> chosen(text).forEach(each -> each.setEnabled(true)));
    commands.add(
        "condition",
        "N [TEST]",
        "Set or remove a condition.",
        text -> ownerOf(first(text)).setCondition(first(text), rest(text)));
    commands.add(
        "ignore",
        "N COUNT",
        "Let a breakpoint's next hits pass.",
        text -> first(text).ignore(view.count(rest(text))));
    info.add(
        "breakpoints b watchpoints", "", "The breakpoints and watchpoints.", ignored -> list());
  }

  static String title(Breakpoint breakpoint) {
    String kind =
        switch (breakpoint.kind()) {
          case EXECUTE -> breakpoint.isTemporary() ? "Temporary breakpoint" : "Breakpoint";
          case CHANGE, WRITE -> "Watchpoint";
          case READ -> "Read watchpoint";
          case ACCESS -> "Access (read/write) watchpoint";
        };
    return kind + " " + breakpoint.id();
  }

  private void set(String text, boolean temporary) {
    Breakpoint breakpoint = withCondition(text, place -> breakpoints().add(place, view.frame()));
    if (temporary) {
      breakpoint.makeTemporary();
    }
    SourceLocation site = breakpoint.sites().get(0);
    int places = breakpoint.addresses().size();
    view.say(
        title(breakpoint)
            + " at "
            + view.inspector().describe(site.address())
            + (site.hasSource()
                ? ": file " + StackText.fileName(site.file()) + ", line " + site.line() + "."
                : "")
            + (places > 1 ? " (" + places + " locations)" : ""));
    if (!breakpoint.notice().isEmpty()) {
      view.say(breakpoint.notice());
    }
  }

  private void watch(String text, Breakpoint.Kind asked) {
    Matcher flag = WATCH_FLAG.matcher(text);
    boolean flagged = flag.lookingAt();
    boolean anyWrite = flagged && flag.group(1).equals("any") && asked == Breakpoint.Kind.CHANGE;
    Breakpoint watchpoint =
        withCondition(
            flagged ? text.substring(flag.end()) : text,
            expression -> watchValue(expression, anyWrite ? Breakpoint.Kind.WRITE : asked));
    if (!flagged || flag.group(1).equals("any")) {
      expireIfLocal(watchpoint);
    }
    view.say(title(watchpoint) + ": " + watchpoint.text());
  }

  /** A local variable's stack slot is reused once its function has returned. */
  private void expireIfLocal(Breakpoint watchpoint) {
    StackFrame frame = view.frame();
    int offset = watchpoint.addresses().get(0) - frame.activation().sp();
    if (Character.isJavaIdentifierStart(watchpoint.text().charAt(0))) {
      view.caller()
          .filter(caller -> offset >= 0 && offset < caller.sp() - frame.activation().sp())
          .ifPresent(caller -> breakpoints().expireOnReturn(watchpoint, caller));
    }
  }

  private Breakpoint watchValue(String expression, Breakpoint.Kind kind) {
    // A bare number can only mean the word at that address.
    boolean number = expression.matches("0[xX]\\p{XDigit}+|\\d+");
    Value value = view.evaluate(number ? "*" + expression : expression);
    int address =
        value
            .address()
            .orElseThrow(
                () ->
                    new DebugException(
                        "Cannot watch `"
                            + expression
                            + "': it is not in memory. For a test, use: watch VALUE if TEST"));
    Breakpoint watchpoint = breakpoints().watch(expression, kind, address, value.length());
    view.watched.put(watchpoint, value);
    return watchpoint;
  }

  private Breakpoint withCondition(String text, Function<String, Breakpoint> make) {
    Matcher condition = CONDITION.matcher(text);
    boolean conditional = condition.find();
    Breakpoint breakpoint =
        make.apply(conditional ? text.substring(0, condition.start()).strip() : text);
    try {
      breakpoints().setCondition(breakpoint, conditional ? text.substring(condition.end()) : "");
    } catch (DebugException e) {
      breakpoints().remove(breakpoint);
      throw e;
    }
    return breakpoint;
  }

  private void clear(String place) {
    List<Integer> addresses = view.inspector().resolve(place, view.frame());
    List<Breakpoint> there =
        breakpoints().all().stream()
            .filter(each -> !Collections.disjoint(each.addresses(), addresses))
            .toList();
    if (there.isEmpty()) {
      throw new DebugException("No breakpoint there.");
    }
    there.forEach(breakpoints()::remove);
  }

  /** The breakpoints with these numbers, or all. */
  List<Breakpoint> chosen(String numbers) {
    return numbers.isEmpty()
        ? view.debugger.allBreakpoints()
        : Arrays.stream(numbers.split("\\s+")).map(this::first).toList();
  }

  private Breakpoint first(String text) {
    String number = text.split("\\s+", 2)[0];
    if (!number.matches("\\d{1,9}")) {
      throw new DebugException("A breakpoint's number is required.");
    }
    int id = Integer.parseInt(number);
    return view.debugger.allBreakpoints().stream()
        .filter(each -> each.id() == id)
        .findFirst()
        .orElseThrow(() -> new DebugException("No breakpoint number " + id + "."));
  }

  private Breakpoints breakpoints() {
    return view.debugger.breakpoints();
  }

  private Breakpoints ownerOf(Breakpoint breakpoint) {
    return view.debugger.boardOf(breakpoint).breakpoints();
  }

  private static String rest(String text) {
    return text.replaceFirst("\\S*\\s*", "");
  }

  private void list() {
    if (view.debugger.allBreakpoints().isEmpty()) {
      view.say("No breakpoints or watchpoints.");
    }
    for (Breakpoint each : view.debugger.allBreakpoints()) {
      DebuggedBoard board = view.debugger.boardOf(each);
      view.say(
          title(each)
              + ": "
              + each.text()
              + " at "
              + board.inspector().describe(each.addresses().get(0))
              + (view.debugger.boards().size() > 1 ? " on " + board.name() : "")
              + (each.conditionText().isEmpty() ? "" : " if " + each.conditionText())
              + (each.isEnabled() ? "" : ", disabled")
              + ", hit "
              + each.hits()
              + (each.hits() == 1 ? " time" : " times"));
      each.commands().forEach(command -> view.say("        " + command));
    }
  }
}
