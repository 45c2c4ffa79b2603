package org.frsim.debug.monitor;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.isa.Reg;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.LiveQueue;
import org.frsim.debug.DebugException;
import org.frsim.debug.DebuggedBoard;
import org.frsim.debug.expr.Value;
import org.frsim.debug.history.Edit;
import org.frsim.debug.history.History;
import org.frsim.debug.history.Moment;
import org.frsim.debug.report.CrashReport;
import org.frsim.debug.report.StackText;

/** The commands about the board itself: its registers, devices, input and history. */
final class BoardCommands {
  private static final int BRANCHES = 16;

  private final View view;

  BoardCommands(View view) {
    this.view = view;
  }

  void addTo(CommandTable commands, CommandTable info) {
    commands.add(
        "reset res",
        "",
        "Reset the board, as its reset pin does.",
        ignored -> view.debugger.edit(Edit.reset()));
    commands.add("type", "TEXT", "Type a line on the console.", this::type);
    commands.add(
        "board", "[NAME]", "Select one of several boards, or name the selected one.", this::select);
    info.add("boards", "", "The boards, with their times and places.", ignored -> boards());
    info.add("registers r all-registers", "[NAME...]", "The CPU's registers.", this::registers);
    info.add("devices", "[NAME]", "The devices, or one's registers by field.", this::devices);
    info.add("branches", "", "The last branches taken.", ignored -> branches());
    info.add("history", "", "The board's time, and how far back it can go.", ignored -> history());
  }

  private void select(String name) {
    if (!name.isEmpty()) {
      view.debugger.select(name);
      view.select(0);
    }
    view.say("[The selected board is " + view.debugger.selected().name() + "]");
    if (view.inspector().mappedLength(view.frame().pc(), 2) == 2) {
      view.showPlace(view.frame());
    }
  }

  private void boards() {
    String row = "%s %-12s %16s %14s  %s";
    view.say(String.format(row, " ", "Name", "Time (ns)", "Instructions", "Place"));
    for (DebuggedBoard board : view.debugger.boards()) {
      Machine machine = board.machine();
      view.say(
          String.format(
              row,
              board == view.debugger.selected() ? "*" : " ",
              board.name(),
              machine.scheduler().nowNanos(),
              machine.cpu().instructions,
              machine.hasExited() ? "exited" : board.inspector().describe(machine.cpu().pc)));
    }
  }

  private void registers(String names) {
    if (!names.isEmpty()) {
      Arrays.stream(names.split("\\s+")).forEach(name -> register(name.replace("$", "")));
      return;
    }
    for (int register = 0; register < Reg.COUNT; register++) {
      register(Reg.name(register));
    }
  }

  private void register(String name) {
    Value value = view.evaluate("$" + name);
    String natural =
        name.equals("ps") && view.frame().level() == 0
            ? StackText.status(value.asAddress())
            : view.text(value, ' ');
    view.say(String.format("%-6s %-12s %s", name, view.text(value, 'z'), natural));
  }

  private void devices(String name) {
    List<DeviceContext> devices =
        view.debugger.machine().devices().stream()
            .filter(device -> name.isEmpty() || device.name().equalsIgnoreCase(name))
            .toList();
    if (devices.isEmpty()) {
      throw new DebugException("No device named " + name + ".");
    }
    for (DeviceContext device : devices) {
      view.say(String.format("%-12s %s", device.name(), device.section()));
      for (Register register : name.isEmpty() ? List.<Register>of() : device.declaredRegisters()) {
        view.say(
            String.format(
                "  %-10s %s  %s",
                register.name(),
                Hex.word(register.usualAddress()),
                view.text(Value.of(register), ' ')));
      }
    }
  }

  private void type(String text) {
    InputPort port = view.debugger.selected().console();
    if (port == null) {
      throw new DebugException("This board has no UART.");
    }
    byte[] line = (text + "\r").getBytes(StandardCharsets.UTF_8);
    LiveQueue queue = port.connectQueue(line.length);
    for (byte octet : line) {
      queue.offer(new byte[] {octet});
    }
    queue.close();
  }

  private void branches() {
    view.debugger.requireHalted();
    CrashReport.lastBranches(view.inspector(), view.debugger.history(), BRANCHES)
        .forEach(view::say);
  }

  private void history() {
    History history = view.debugger.history();
    view.say("Now:      " + describe(history.now()));
    view.say("Earliest: " + describe(history.beginning()));
    view.say("Latest:   " + describe(Objects.requireNonNullElse(history.present(), history.now())));
  }

  private String describe(Moment moment) {
    return "instruction "
        + moment.instructions()
        + ", "
        + view.debugger.machine().scheduler().toNanos(moment.tick())
        + " ns";
  }
}
