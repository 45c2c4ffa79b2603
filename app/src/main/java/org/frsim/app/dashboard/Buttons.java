package org.frsim.app.dashboard;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.frsim.core.port.Ports;
import org.frsim.core.port.Source;
import org.frsim.devices.gpio.Button;
import org.frsim.devices.gpio.Pins;
import org.frsim.emulation.EmulatedBoard;
import org.jspecify.annotations.Nullable;

/**
 * A board's buttons. Each is down for as long as some page holds it. The board is told the
 * difference from what it last heard whenever it runs, so no press outlives its page or a restore.
 */
final class Buttons implements Source {
  /** {@code waiting} is true while the board has yet to see the state that is shown. */
  record State(String name, String pin, boolean on, boolean waiting) {}

  private static final class Switch {
    final Button button;
    final Set<String> holders = new HashSet<>();
    boolean sentDown;
    boolean everHeld;

    Switch(Button button) {
      this.button = button;
    }

    boolean isHeld() {
      return !holders.isEmpty();
    }
  }

  private final Map<String, Switch> switches = new LinkedHashMap<>();
  private final @Nullable Pins pins;
  private final Ports ports;

  Buttons(EmulatedBoard board) {
    pins = board.connectors().pins();
    ports = board.machine().ports();
    if (pins != null) {
      pins.buttons().forEach(button -> switches.put(button.name(), new Switch(button)));
      pins.toBoard().connect(this);
    }
  }

  void hold(String name, String page, boolean down) {
    Switch each = switches.get(name);
    if (each != null && down) {
      each.holders.add(page);
      each.everHeld = true;
    } else if (each != null) {
      each.holders.remove(page);
    }
    ports.wake();
  }

  void releaseAllOf(String page) {
    switches.keySet().forEach(name -> hold(name, page, false));
  }

  /**
   * Takes the buttons' state from the board, whose time has jumped.
   *
   * @param includeUntouched also of those that no page has pressed, whose pins may be driven by
   *     something else
   */
  void readBack(boolean includeUntouched) {
    for (Switch each : switches.values()) {
      if (includeUntouched || each.everHeld) {
        each.sentDown = isPressed(each);
      }
    }
    ports.wake();
  }

  /** In the past, where the board takes no new input, a button is shown as it was then. */
  List<State> states(boolean inThePast) {
    return switches.values().stream()
        .map(
            each -> {
              boolean waiting =
                  inThePast ? each.isHeld() && !isPressed(each) : each.isHeld() != each.sentDown;
              return new State(
                  each.button.name(),
                  each.button.pin().name(),
                  waiting ? each.isHeld() : isPressed(each),
                  waiting);
            })
        .toList();
  }

  @Override
  public byte @Nullable [] poll() {
    for (Switch each : switches.values()) {
      if (each.isHeld() != each.sentDown) {
        each.sentDown = each.isHeld();
        Button button = each.button;
        return each.sentDown
            ? Pins.message(button.pin(), button.activeHigh())
            : new byte[] {(byte) button.pin().number(), Pins.RELEASED};
      }
    }
    return null;
  }

  @Override
  public boolean isExhausted() {
    return false;
  }

  private boolean isPressed(Switch each) {
    return pins != null && pins.isPressed(each.button.name());
  }
}
