package org.frsim.debug.monitor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.InterruptController;
import org.frsim.core.cpu.InterruptSources;
import org.frsim.core.cpu.InterruptSources.Source;
import org.frsim.core.isa.Reg;
import org.frsim.debug.DebugException;
import org.frsim.debug.history.Edit;
import org.frsim.debug.report.StackText;

/** The commands that show and raise interrupts. */
final class InterruptCommands {
  private final View view;

  InterruptCommands(View view) {
    this.view = view;
  }

  void addTo(CommandTable commands, CommandTable info) {
    commands.add("interrupt", "VECTOR", "Raise an interrupt, by its number or name.", this::raise);
    info.add(
        "interrupts",
        "[all|VECTOR]",
        "The pending and enabled interrupts, and why one is not taken.",
        this::list);
  }

  private void raise(String argument) {
    if (argument.isEmpty()) {
      throw new DebugException("A vector's number or name is required.");
    }
    int vector = find(argument).vector();
    view.debugger.edit(Edit.interrupt(vector));
    Source raised = find(Integer.toString(vector));
    view.say("Raised interrupt " + title(raised) + ": " + status(raised, sources()) + ".");
  }

  private void list(String argument) {
    List<Source> all = sources();
    List<Source> shown =
        switch (argument) {
          case "" -> all.stream().filter(each -> each.pending() || each.isEnabled()).toList();
          case "all" -> all;
          default -> List.of(find(argument));
        };
    Cpu cpu = view.debugger.machine().cpu();
    view.say(
        "PS "
            + StackText.status(cpu.get(Reg.PS))
            + ": the CPU accepts "
            + acceptedLevels(cpu.acceptedBelow())
            + ".");
    int nameWidth = shown.stream().mapToInt(each -> each.name().length()).reduce(4, Math::max);
    int handlerWidth = shown.stream().mapToInt(each -> handler(each).length()).reduce(7, Math::max);
    String row = "%6s  %-" + nameWidth + "s  %-7s  %-7s  %5s  %-" + handlerWidth + "s  %s";
    view.say(
        String.format(row, "Vector", "Name", "Pending", "Enabled", "Level", "Handler", "Status"));
    for (Source source : shown) {
      view.say(
          String.format(
              row,
              source.vector(),
              source.name().isEmpty() ? "-" : source.name(),
              source.pending() ? "yes" : "no",
              source.isEnabled() ? "yes" : "no",
              source.level(),
              handler(source),
              status(source, all)));
    }
    if (argument.isEmpty() && shown.size() < all.size()) {
      view.say(
          "The other "
              + (all.size() - shown.size())
              + " are disabled and not pending; \"info interrupts all\" lists them.");
    }
  }

  private static String acceptedLevels(int below) {
    int highest = InterruptController.NMI_LEVEL;
    return below <= highest
        ? "no interrupt"
        : below == highest + 1 ? "only the NMI" : "levels below " + below;
  }

  /** Gives every reason for which the interrupt is not taken (core manual 4.7 and 6.1). */
  private String status(Source source, List<Source> all) {
    Machine machine = view.debugger.machine();
    List<String> masks = masks(source, machine.cpu());
    if (!source.pending()) {
      return masks.isEmpty() ? "not requested" : "not requested; " + String.join("; ", masks);
    } else if (!masks.isEmpty()) {
      return "not taken: " + String.join("; ", masks);
    }
    Source first =
        all.stream()
            .filter(Source::pending)
            .min(Comparator.comparingInt(Source::level))
            .orElse(source);
    if (machine.hasExited()) {
      return "not taken: the firmware has exited";
    } else if (first.vector() != source.vector()) {
      return "waits for " + title(first) + ", which has priority";
    } else if (machine.isAsleep()) {
      return "taken when the CPU has woken";
    }
    return machine.cpu().inDelaySlot
        ? "taken after the delay slot"
        : "taken before the next instruction";
  }

  private static List<String> masks(Source source, Cpu cpu) {
    List<String> masks = new ArrayList<>();
    int ps = cpu.get(Reg.PS);
    int ilm = (ps & Cpu.ILM_BITS) >>> Cpu.ILM_SHIFT;
    if (!source.isEnabled()) {
      masks.add(source.levelRegister() + " disables it");
    } else if (source.level() >= ilm) {
      masks.add("level " + source.level() + " is not below ILM " + ilm);
    }
    if ((ps & Cpu.I_FLAG) == 0 && source.level() != InterruptController.NMI_LEVEL) {
      masks.add("the I flag is clear");
    }
    if (cpu.isStepTracing()) {
      masks.add("the T flag is set");
    }
    return masks;
  }

  private String handler(Source source) {
    Machine machine = view.debugger.machine();
    int entry = machine.cpu().get(Reg.TBR) + 0x3FC - 4 * source.vector();
    if (view.inspector().mappedLength(entry, 4) < 4) {
      return "-";
    }
    int address = machine.bus().peek(entry, 4);
    return view.inspector().symbols().describe(address).orElse(Hex.word(address));
  }

  private Source find(String text) {
    List<Source> all = sources();
    for (Source source : all) {
      if (source.name().equalsIgnoreCase(text)) {
        return source;
      }
    }
    long vector;
    try {
      vector = view.evaluate(text).asLong();
    } catch (DebugException notANumber) {
      throw new DebugException(
          "No interrupt named " + text + ". \"info interrupts all\" lists them.");
    }
    for (Source source : all) {
      if (source.vector() == vector) {
        return source;
      }
    }
    throw new DebugException(
        "Vector "
            + vector
            + " is not an interrupt. This chip has "
            + all.get(0).vector()
            + " to "
            + all.get(all.size() - 1).vector()
            + ".");
  }

  private List<Source> sources() {
    InterruptSources controller = view.debugger.machine().interruptSources();
    if (controller == null) {
      throw new DebugException("This board has no interrupt controller.");
    }
    return controller.sources();
  }

  private static String title(Source source) {
    return source.vector() + (source.name().isEmpty() ? "" : " (" + source.name() + ")");
  }
}
