package org.frsim.debug.monitor;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;
import org.frsim.debug.expr.Value;
import org.frsim.debug.expr.ValueText;

/** The commands that show and change values. */
final class DataCommands {
  private static final int MAX_DISPLAYS = 100;
  private static final String CALL_TIMEOUT = "direct-call-timeout";
  private static final Pattern FORMAT = Pattern.compile("/(\\w*)\\s*");

  /** What GDB scripts often start with, and what makes no difference here. */
  private static final Pattern IGNORED_SETTING =
      Pattern.compile(
          "(pagination|confirm|height|width|verbose|listsize|print|breakpoint pending)( [\\w -]+)?");

  /** The argument of {@code print} or {@code display}. */
  private record Shown(char format, String expression) {
    static Shown of(String argument) {
      Matcher format = FORMAT.matcher(argument);
      if (!format.lookingAt()) {
        return new Shown(' ', argument);
      }
      String letter = format.group(1);
      if (letter.length() != 1 || !(ValueText.FORMATS + "si").contains(letter)) {
        throw new DebugException("Undefined output format \"" + letter + "\".");
      }
      return new Shown(
          letter.equals("s") ? ' ' : letter.charAt(0), argument.substring(format.end()));
    }
  }

  private final View view;
  private int lastDisplay;

  DataCommands(View view) {
    this.view = view;
  }

  void addTo(CommandTable commands, CommandTable info) {
    commands.add(
        "print p",
        "[/F] VALUE",
        "Show a C expression; F is one of x z d u o t c a f.",
        this::print);
    commands.add(
        "call",
        "[/F] FUNCTION(ARGUMENTS)",
        "Call a function of the firmware, and show its result.",
        this::print);
    commands.add(
        "printf",
        "\"FORMAT\", VALUE...",
        "Show values as C's printf does.",
        text -> new Printf(view).format(text).lines().forEach(view::say));
    commands.add(
        "display",
        "[/F] VALUE",
        "Show a value at every halt; /i shows an instruction.",
        this::display);
    commands.add("undisplay", "[N...]", "Stop that.", this::undisplay);
    commands.add(
        "set",
        "[var] A = B",
        "Assign; or: set step-interrupts on|off, set direct-call-timeout SECONDS.",
        this::set);
    commands.add(
        "echo", "TEXT", "Print a line.", text -> Printf.unescape(text).lines().forEach(view::say));
    info.add(
        "display",
        "",
        "What is shown at every halt.",
        ignored -> view.displays.forEach((number, text) -> view.say(number + ": " + text)));
  }

  /** A local variable is shown only where it is in scope. */
  static void showDisplays(View view) {
    view.displays.forEach(
        (number, argument) -> {
          try {
            showDisplay(view, number, argument);
          } catch (DebugException e) {
            // It is shown again at the next halt at which it has a meaning.
          }
        });
  }

  private static void showDisplay(View view, int number, String argument) {
    Shown shown = Shown.of(argument);
    if (shown.format() == 'i') {
      view.showInstruction(view.evaluateDisplay(shown.expression()).asAddress());
    } else {
      view.say(
          number
              + ": "
              + argument
              + " = "
              + view.text(view.evaluateDisplay(shown.expression()), shown.format()));
    }
  }

  private void print(String argument) {
    Shown shown = Shown.of(argument);
    if (shown.format() == 'i') {
      throw new DebugException("Format letter \"i\" is meaningless in \"print\" command.");
    }
    Value value = view.evaluate(shown.expression().isEmpty() ? "$" : shown.expression());
    if (!value.isVoid()) {
      view.say(view.remember(value, shown.format()));
    }
  }

  private void display(String argument) {
    if (argument.isEmpty()) {
      showDisplays(view);
    } else if (view.displays.size() == MAX_DISPLAYS) {
      throw new DebugException("There are already " + MAX_DISPLAYS + " displays.");
    } else {
      showDisplay(view, lastDisplay + 1, argument);
      view.displays.put(++lastDisplay, argument);
    }
  }

  private void undisplay(String numbers) {
    List<String> chosen = List.of(numbers.split("\\s+"));
    if (!view.displays
            .keySet()
            .removeIf(number -> numbers.isEmpty() || chosen.contains(number.toString()))
        && !numbers.isEmpty()) {
      throw new DebugException("No display number " + numbers + ".");
    }
  }

  private void setCallTimeout(String seconds) {
    if (!seconds.matches("unlimited|\\d{1,6}(\\.\\d{1,9})?")) {
      throw new DebugException("A number of seconds or \"unlimited\" expected.");
    }
    long nanos =
        seconds.equals("unlimited") ? 0 : new BigDecimal(seconds).movePointRight(9).longValue();
    view.debugger.setCallTimeout(nanos == 0 ? null : Duration.ofNanos(nanos));
  }

  private void set(String argument) {
    if (argument.startsWith("step-interrupts")) {
      if (!argument.matches("step-interrupts\\s+(on|off)")) {
        throw new DebugException("\"on\" or \"off\" expected.");
      }
      view.debugger.setStepIntoInterrupts(argument.endsWith("on"));
    } else if (argument.startsWith(CALL_TIMEOUT)) {
      setCallTimeout(argument.substring(CALL_TIMEOUT.length()).strip());
    } else if (!IGNORED_SETTING.matcher(argument).matches()) {
      view.evaluate(
          argument.replaceFirst("^var(iable)?\\s+", "").replaceFirst("^\\{([^}]*)}", "*($1*)"));
    }
  }
}
