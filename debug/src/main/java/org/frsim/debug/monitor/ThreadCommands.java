package org.frsim.debug.monitor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.core.Hex;
import org.frsim.debug.DebugException;
import org.frsim.debug.report.StackText;
import org.frsim.debug.tasks.Task;

/** The commands that show a kernel's tasks, which GDB calls threads. */
final class ThreadCommands {
  private static final Pattern APPLY =
      Pattern.compile("a(?:p|pp|ppl|pply)?\\s+(all(?:\\s+-ascending)?|[-\\d\\s]*\\d)\\s+(\\D.*)");
  private static final Pattern RANGE = Pattern.compile("(\\d{1,9})(?:-(\\d{1,9}))?");

  private final View view;
  private final Consumer<String> execute;
  private boolean applying;

  ThreadCommands(View view, Consumer<String> execute) {
    this.view = view;
    this.execute = execute;
  }

  void addTo(CommandTable commands, CommandTable info) {
    commands.add(
        "thread t",
        "[N | apply all|N... CMD]",
        "Select or show a task, or run a command in several.",
        this::thread);
    info.add("threads", "", "The kernel's tasks.", ignored -> list());
  }

  private void list() {
    List<Task> tasks = view.debugger.tasks().list();
    int width = tasks.stream().mapToInt(task -> targetId(task).length()).max().orElse(0);
    String row = "%s %-4s %-" + width + "s %s";
    view.say(String.format(row, " ", "Id", "Target Id", "Frame"));
    for (Task task : tasks) {
      String frame =
          view.inspector().stack(task, 1).stream()
              .map(top -> Hex.word(top.pc()) + " in " + StackText.call(view.inspector(), top))
              .findFirst()
              .orElse("(its saved registers were not found)");
      String mark = task.number() == view.task() ? "*" : " ";
      view.say(String.format(row, mark, task.number(), targetId(task), frame));
    }
  }

  private void thread(String argument) {
    Matcher apply = APPLY.matcher(argument);
    if (argument.isEmpty()) {
      view.say("[Current thread is " + heading(numbered(view.task())) + "]");
    } else if (apply.matches()) {
      apply(chosen(apply.group(1)), apply.group(2));
    } else if (argument.matches("apply\\b.*")) {
      throw new DebugException("Give the threads and a command, as in: thread apply all bt");
    } else {
      Task task = numbered(view.count(argument));
      select(task);
      view.say("[Switching to thread " + heading(task) + "]");
      execute.accept("frame");
    }
  }

  /** As in GDB, {@code all} goes from the highest number down. */
  private List<Task> chosen(String numbers) {
    List<Task> all = new ArrayList<>(view.debugger.tasks().list());
    if (numbers.startsWith("all")) {
      if (numbers.equals("all")) {
        Collections.reverse(all);
      }
      return all;
    }
    List<Task> chosen = new ArrayList<>();
    for (String item : numbers.split("\\s+", -1)) {
      Matcher range = RANGE.matcher(item);
      if (!range.matches()) {
        throw new DebugException("Invalid thread ID: " + item);
      } else if (range.group(2) == null) {
        chosen.add(numbered(Integer.parseInt(item)));
      } else {
        int first = Integer.parseInt(range.group(1));
        int last = Integer.parseInt(range.group(2));
        all.stream()
            .filter(task -> task.number() >= first && task.number() <= last)
            .forEach(chosen::add);
      }
    }
    return chosen;
  }

  private void apply(List<Task> tasks, String command) {
    if (applying) {
      throw new DebugException("\"thread apply\" cannot be nested.");
    }
    int selected = view.task();
    int level = view.frame().level();
    long instructions = view.debugger.machine().cpu().instructions;
    applying = true;
    try {
      for (Task task : tasks) {
        view.say("");
        view.say("Thread " + heading(task) + ":");
        try {
          select(task);
          execute.accept(command);
        } catch (DebugException e) {
          view.say(String.valueOf(e.getMessage()));
        }
      }
    } finally {
      applying = false;
    }
    // A command that has run the board leaves the running task selected.
    boolean moved = instructions != view.debugger.machine().cpu().instructions;
    view.selectTask(moved ? 0 : selected);
    view.select(moved ? 0 : level);
  }

  private void select(Task task) {
    if (task.frame() == null) {
      throw new DebugException(
          "The saved registers of thread " + task.number() + " were not found.");
    }
    view.selectTask(task.number());
  }

  private Task numbered(long number) {
    return view.debugger
        .tasks()
        .numbered(number)
        .orElseThrow(() -> new DebugException("Unknown thread " + number + "."));
  }

  private static String heading(Task task) {
    return task.number() + " (" + targetId(task) + ")";
  }

  private static String targetId(Task task) {
    return "Thread " + task.number() + " \"" + task.name() + "\" (" + task.state() + ")";
  }
}
