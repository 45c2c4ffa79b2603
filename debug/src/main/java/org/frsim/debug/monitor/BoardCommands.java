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
import org.frsim.debug.expr.Value;
import org.frsim.debug.history.Edit;
import org.frsim.debug.history.Moment;
import org.frsim.debug.history.Timeline;
import org.frsim.debug.report.CrashReport;
import org.frsim.debug.report.StackText;

/** The commands about the board itself: its registers, devices, input and history. */
final class BoardCommands {
  private static final int BRANCHES = 16;

  private final View view;
  private final Machine machine;

  BoardCommands(View view) {
    this.view = view;
    this.machine = view.debugger.machine();
  }

  void addTo(CommandTable commands, CommandTable info) {
    commands.add(
        "reset",
        "",
        "Reset the board, as its reset pin does.",
        ignored -> view.debugger.edit(Edit.reset()));
    commands.add("type", "TEXT", "Type a line on UART0.", this::type);
    info.add("registers r all-registers", "[NAME...]", "The CPU's registers.", this::registers);
    info.add("devices", "[NAME]", "The devices, or one's registers by field.", this::devices);
    info.add("branches", "", "The last branches taken.", ignored -> branches());
    info.add("history", "", "The board's time, and how far back it can go.", ignored -> history());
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
        machine.devices().stream()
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
    InputPort port = machine.ports().inputs().get("uart0.rx");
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
    CrashReport.lastBranches(view.inspector, view.debugger.timeline(), BRANCHES).forEach(view::say);
  }

  private void history() {
    Timeline timeline = view.debugger.timeline();
    view.say("Now:      " + describe(timeline.now()));
    view.say("Earliest: " + describe(timeline.beginning()));
    view.say(
        "Latest:   " + describe(Objects.requireNonNullElse(timeline.present(), timeline.now())));
  }

  private String describe(Moment moment) {
    return "instruction "
        + moment.instructions()
        + ", "
        + machine.scheduler().toNanos(moment.tick())
        + " ns";
  }
}
