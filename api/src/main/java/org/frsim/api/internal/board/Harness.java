package org.frsim.api.internal.board;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.api.HostInterface;
import org.frsim.api.I2c;
import org.frsim.api.Port;
import org.frsim.api.internal.Failures;
import org.frsim.devices.connector.EthernetConnector;
import org.frsim.devices.connector.HostConnector;
import org.frsim.devices.exif.HostEnd;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.board.ChipBoard;
import org.jspecify.annotations.Nullable;

/**
 * Holds the API's terminals, taps and hooks on one board. It is created before the board first
 * runs, so that no output is missed.
 */
final class Harness {
  final EmulatedBoard board;
  final Waiter waiter;
  final Terminals terminals;
  final Hooks hooks;
  private final @Nullable EthernetTap ethernet;
  private final Map<String, Port> ports = new HashMap<>();
  private @Nullable PinHeader pins;
  private @Nullable I2c i2c;
  private @Nullable HostInterface hostInterface;

  Harness(EmulatedBoard board) {
    this.board = board;
    waiter = new Waiter(board);
    terminals = new Terminals(board, waiter);
    hooks = new Hooks(board, waiter);
    EthernetConnector cable = board.connectors().ethernet();
    ethernet = cable == null ? null : new EthernetTap(board, cable, waiter);
    ChipBoard chip = board.chip();
    for (String plugin : chip == null ? List.<String>of() : chip.pluginNames()) {
      // Opening a port starts to keep its messages.
      for (String name : board.machine().ports().outputs().keySet()) {
        if (name.startsWith(plugin + ".")) {
          port(name);
        }
      }
    }
  }

  /** Returns the part, or else refuses the board, saying that it has no {@code what}. */
  static <T> T present(EmulatedBoard board, @Nullable T part, String what) {
    return Failures.translate(() -> board.present(part, what));
  }

  EthernetTap ethernet() {
    return present(board, ethernet, "Ethernet");
  }

  String latestFrames() {
    return ethernet == null ? "" : ethernet.latest();
  }

  Port port(String name) {
    return ports.computeIfAbsent(name, key -> new RawPort(board, name, waiter));
  }

  PinHeader pins() {
    if (pins == null) {
      pins = new PinHeader(present(board, board.connectors().pins(), "pins"), waiter);
    }
    return pins;
  }

  I2c i2c() {
    if (i2c == null) {
      i2c = new I2cProbe(board, present(board, board.connectors().i2c(), "I2C bus"), waiter);
    }
    return i2c;
  }

  HostInterface hostInterface() {
    if (hostInterface == null) {
      HostConnector connector = present(board, board.connectors().hostInterface(), "External IF");
      hostInterface = new HostSide(new HostEnd(board.machine(), connector), waiter);
    }
    return hostInterface;
  }
}
