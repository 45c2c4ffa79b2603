package org.frsim.debug.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.DebugException;

/**
 * Reads the lines between {@code commands} and {@code end}, and carries them out when a breakpoint
 * is hit.
 */
final class CommandLists {
  /** As the first line of a list, it keeps the hit from being reported. */
  static final String SILENT = "silent";

  private static final int MAX_LINES = 1000;
  private static final Pattern IF = Pattern.compile("if\\b.*");
  private static final Pattern OPENS_BLOCK = Pattern.compile("(commands|if|while)\\b.*");

  private final View view;
  private final BreakCommands breakCommands;
  private final List<String> lines = new ArrayList<>();
  private List<Breakpoint> owners = List.of();

  /** How many {@code end} lines are still to come. */
  private int depth;

  CommandLists(View view, BreakCommands breakCommands) {
    this.view = view;
    this.breakCommands = breakCommands;
  }

  void addTo(CommandTable commands) {
    commands.add(
        "commands",
        "[N...]",
        "Give a breakpoint the commands on the next lines, up to \"end\".",
        this::begin);
  }

  boolean isReading() {
    return depth > 0;
  }

  /** Takes the next line of the list that is being read. */
  void read(String line) {
    depth += nestingChange(line);
    if (depth == 0 && lines.size() > MAX_LINES) {
      throw new DebugException("A breakpoint can have at most " + MAX_LINES + " commands.");
    } else if (depth == 0) {
      owners.forEach(breakpoint -> breakpoint.setCommands(lines));
    } else if (lines.size() <= MAX_LINES) {
      lines.add(line);
    }
  }

  /**
   * Carries out the commands of the breakpoint that was just hit, if any. As in GDB, one that runs
   * the board ends its list. The next hit's list follows in a loop, so the stack does not grow.
   */
  void runPending(Consumer<String> monitor) {
    while (view.commandsOfHit != null && !view.debugger.isCancelled()) {
      List<String> list = view.commandsOfHit;
      view.commandsOfHit = null;
      run(list, monitor);
    }
  }

  private void run(List<String> list, Consumer<String> monitor) {
    int next = list.indexOf(SILENT) == 0 ? 1 : 0;
    while (next < list.size() && view.commandsOfHit == null) {
      String line = list.get(next++);
      if (isReading()) {
        read(line);
      } else if (IF.matcher(line).matches()) {
        boolean holds = view.evaluate(line.substring("if".length()).strip()).isTrue();
        next = holds ? next : afterBranch(list, next);
      } else if (line.equals("else")) {
        next = afterBranch(list, next);
      } else if (!line.equals("end")) {
        monitor.accept(line);
      }
    }
  }

  /**
   * The index after the {@code else} or {@code end} that closes the branch which starts at an
   * index.
   */
  private static int afterBranch(List<String> list, int start) {
    int nesting = 0;
    for (int i = start; i < list.size(); i++) {
      String line = list.get(i);
      if (nesting == 0 && (line.equals("else") || line.equals("end"))) {
        return i + 1;
      }
      nesting += nestingChange(line);
    }
    return list.size();
  }

  private static int nestingChange(String line) {
    return line.equals("end") ? -1 : OPENS_BLOCK.matcher(line).matches() ? 1 : 0;
  }

  /**
   * Even if the numbers are wrong, the lines that follow are read as a list, and so are not run.
   */
  private void begin(String numbers) {
    depth = 1;
    lines.clear();
    owners = List.of();
    List<Breakpoint> chosen = breakCommands.chosen(numbers);
    if (chosen.isEmpty()) {
      throw new DebugException("No breakpoints specified. The lines up to \"end\" are ignored.");
    }
    owners = numbers.isEmpty() ? List.of(chosen.get(chosen.size() - 1)) : chosen;
  }
}
