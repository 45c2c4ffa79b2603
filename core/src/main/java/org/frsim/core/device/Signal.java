package org.frsim.core.device;

import java.util.Arrays;
import org.frsim.core.state.StateVisitor;

/** A wire: an interrupt request, a DMA request or a pin. Its level is saved with the machine. */
public final class Signal {
  /** Told of each change of level. It is not told when a snapshot is restored. */
  @FunctionalInterface
  public interface Listener {
    void changed(boolean high);
  }

  private final String name;
  private Listener[] listeners = {};
  private boolean high;

  Signal(String name) {
    this.name = name;
  }

  public String name() {
    return name;
  }

  public boolean isHigh() {
    return high;
  }

  public void set(boolean level) {
    if (level != high) {
      high = level;
      for (Listener listener : listeners) {
        listener.changed(level);
      }
    }
  }

  /** Goes high and low again, for wires that signal an event instead of a level. */
  public void pulse() {
    set(true);
    set(false);
  }

  public void onChange(Listener listener) {
    listeners = Arrays.copyOf(listeners, listeners.length + 1);
    listeners[listeners.length - 1] = listener;
  }

  void visitState(StateVisitor state) {
    high = state.bool(name, high);
  }
}
