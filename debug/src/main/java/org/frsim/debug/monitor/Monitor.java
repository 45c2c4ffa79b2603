package org.frsim.debug.monitor;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.isa.Reg;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.report.StackText;

/** Carries out lines of commands. What it prints may quote the firmware, so escape it. */
public final class Monitor {
  public static final int MAX_LINE_LENGTH = 4096;

  /** On an empty line these run again; the last two go on from where they ended. */
  private static final Pattern REPEATABLE =
      Pattern.compile("(reverse-)?(step|next|stepi|nexti|continue|finish)|up|down|x|list");

  private final View view;
  private final CommandLists commandLists;
  private final CommandTable commands = new CommandTable("");
  private final CommandTable info = new CommandTable("info ");
  private String repeatable = "";
  private boolean finished;

  private Monitor(View view) {
    this.view = view;
    BreakCommands breakCommands = new BreakCommands(view);
    breakCommands.addTo(commands, info);
    commandLists = new CommandLists(view, breakCommands);
    new DataCommands(view).addTo(commands, info);
    new MemoryCommands(view).addTo(commands);
    new FindCommand(view).addTo(commands);
    new SymbolCommands(view).addTo(commands, info);
    new StackCommands(view).addTo(commands, info);
    new ThreadCommands(view, commands::execute).addTo(commands, info);
    new BoardCommands(view).addTo(commands, info);
    new InterruptCommands(view).addTo(commands, info);
    commands.add("info i in", "TOPIC", "Show one of the topics below.", this::info);
    commands.add("help h", "[COMMAND]", "List the commands.", this::help);
  }

  /** For the user at the keyboard. */
  public static Monitor local(Debugger debugger, Consumer<String> out) {
    Monitor monitor = new Monitor(new View(debugger, out, /* local= */ true));
    new RunCommands(monitor.view).addTo(monitor.commands);
    monitor.commandLists.addTo(monitor.commands);
    new SymbolCommands(monitor.view).addFileCommandsTo(monitor.commands);
    monitor.commands.add("quit q exit", "", "Leave.", ignored -> monitor.finished = true);
    return monitor;
  }

  /** For a client's console. It cannot run the board, which is the client's job, or read files. */
  public static Monitor remote(Debugger debugger, Consumer<String> out) {
    return new Monitor(new View(debugger, out, /* local= */ false));
  }

  /** Adds {@code dump} and {@code restore}. Only for commands that the user types or pipes in. */
  public void addDumpCommands() {
    new DumpCommands(view).addTo(commands);
  }

  /** Whether the next line belongs to a breakpoint's commands. */
  public boolean isReadingCommands() {
    return commandLists.isReading();
  }

  public void add(MonitorCommand command) {
    commands.add(command);
  }

  /** Throws {@link DebugException} for a line that it cannot carry out. */
  public void execute(String line) {
    String command = line.strip();
    if (command.length() > MAX_LINE_LENGTH) {
      throw new DebugException("The line is longer than " + MAX_LINE_LENGTH + " characters.");
    } else if (!command.isEmpty() && !command.startsWith("#")) {
      repeatable = "";
      view.commandsOfHit = null;
      String name = dispatch(command);
      if (REPEATABLE.matcher(name).matches()) {
        repeatable = name.equals("x") || name.equals("list") ? name : command;
      }
      commandLists.runPending(this::dispatch);
    }
  }

  /** Returns the command's full name, or an empty string for a line that is only stored. */
  private String dispatch(String command) {
    if (commandLists.isReading()) {
      commandLists.read(command);
      return "";
    }
    return finished ? "" : commands.execute(command);
  }

  /** What an empty line does at a terminal. */
  public void repeat() {
    execute(repeatable);
  }

  public boolean isFinished() {
    return finished;
  }

  /** Prints the current frame. */
  public void greet() {
    execute("frame");
  }

  /** The completions for the next word, given the complete words before it. */
  public List<String> completions(List<String> before) {
    if (before.isEmpty() || before.equals(List.of("help"))) {
      return commands.names();
    } else if (before.size() == 1 && "info".startsWith(before.get(0))) {
      return info.names();
    }
    Set<String> names = new TreeSet<>(view.inspector().variables(view.frame(), true).keySet());
    names.addAll(view.inspector().variables(view.frame(), false).keySet());
    view.inspector().symbols().all().forEach(symbol -> names.add(symbol.name()));
    view.inspector()
        .debugInfo()
        .lines()
        .files()
        .forEach(file -> names.add(StackText.fileName(file)));
    for (int register = 0; register < Reg.COUNT; register++) {
      names.add("$" + Reg.name(register));
    }
    for (DeviceContext device : view.debugger.machine().devices()) {
      names.add(device.name());
      device.declaredRegisters().forEach(register -> names.add(register.fullName()));
    }
    return List.copyOf(names);
  }

  private void info(String topic) {
    if (topic.isEmpty()) {
      info.help("").forEach(view::say);
    } else {
      info.execute(topic);
    }
  }

  private void help(String topic) {
    commands.help(topic).forEach(view::say);
    if (topic.isEmpty() || topic.equals("info")) {
      info("");
    }
  }
}
