package org.frsim.debug.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;

/** Writes every pin, interrupt request and other wire as a value change dump (IEEE 1364). */
public final class Waveforms {
  private static final char FIRST_CODE = '!';
  private static final int CODES = '~' - FIRST_CODE + 1;

  private final Machine machine;
  private final Consumer<String> out;
  private long written;

  /** Writes the header and the present levels, and then each change as it happens. */
  public Waveforms(Machine machine, Consumer<String> out) {
    this.machine = machine;
    this.out = out;
    written = machine.scheduler().nowNanos();
    List<Wire> wires = new ArrayList<>();
    out.accept("$version frsim $end");
    out.accept("$timescale 1 ns $end");
    out.accept("$scope module board $end");
    for (DeviceContext device : machine.devices()) {
      if (!device.declaredSignals().isEmpty()) {
        out.accept("$scope module " + identifier(device.name()) + " $end");
        for (Signal signal : device.declaredSignals()) {
          Wire wire = new Wire(code(wires.size()), signal.isHigh());
          String name = signal.name().substring(signal.name().lastIndexOf('.') + 1);
          out.accept("$var wire 1 " + wire.code + " " + identifier(name) + " $end");
          signal.onChange(wire);
          wires.add(wire);
        }
        out.accept("$upscope $end");
      }
    }
    out.accept("$upscope $end");
    out.accept("$enddefinitions $end");
    out.accept("#" + written);
    out.accept("$dumpvars");
    wires.forEach(Wire::write);
    out.accept("$end");
  }

  /** Marks the end of the run, so that a viewer shows how long the last levels lasted. */
  public void finish() {
    advanceTo(machine.scheduler().nowNanos());
  }

  private void advanceTo(long nanos) {
    if (nanos > written) {
      written = nanos;
      out.accept("#" + nanos);
    }
  }

  private static String code(int number) {
    return (number >= CODES ? code(number / CODES) : "") + (char) (FIRST_CODE + number % CODES);
  }

  private static String identifier(String name) {
    return name.replaceAll("\\W", "_");
  }

  private final class Wire implements Signal.Listener {
    private final String code;
    private boolean level;
    private long changedAt;

    Wire(String code, boolean level) {
      this.code = code;
      this.level = level;
    }

    @Override
    public void changed(boolean high) {
      if (high != level && !machine.ports().isMuted()) {
        level = high;
        // A viewer would not show a pulse of no length, so it gets a nanosecond.
        advanceTo(Math.max(machine.scheduler().nowNanos(), changedAt + 1));
        write();
      }
    }

    void write() {
      changedAt = written;
      out.accept((level ? "1" : "0") + code);
    }
  }
}
