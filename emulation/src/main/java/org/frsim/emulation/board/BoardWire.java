package org.frsim.emulation.board;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.connector.Connectors;
import org.frsim.devices.connector.LineSettings;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.gpio.Pins;
import org.frsim.emulation.yaml.Node;
import org.frsim.support.Spelling;
import org.jspecify.annotations.Nullable;

/** One direction of a serial line or a pin, from one board of a file to another. */
public final class BoardWire {
  private record End(String board, String block, @Nullable Pin pin) {
    String name() {
      return pin == null ? block : pin.name();
    }
  }

  private final End from;
  private final End to;

  private final @Nullable LineSettings line;

  private BoardWire(End from, End to, @Nullable LineSettings line) {
    this.line = line;
    this.from = from;
    this.to = to;
  }

  /** Reads the {@code wires} of a file. A serial line gives one each way. */
  static List<BoardWire> read(Node file, Map<String, Node> boards) {
    List<BoardWire> wires = new ArrayList<>();
    Set<End> driven = new HashSet<>();
    for (Node entry : file.find("wires").map(Node::list).orElse(List.of())) {
      SerialLines.requireQuotedSettings(entry);
      entry.allowKeys("from", "to", "line");
      End from = end(entry.get("from"), boards);
      End to = end(entry.get("to"), boards);
      boolean serial = from.pin() == null;
      if (serial != (to.pin() == null) || from.board().equals(to.board())) {
        throw entry.error("a wire joins two UARTs or two pins, on different boards");
      }
      if (!driven.add(to) || (serial && !driven.add(from))) {
        throw entry.error("an earlier wire already drives an end of this one");
      }
      LineSettings line =
          entry
              .find("line")
              .map(text -> Values.built(text, () -> LineSettings.parse(text.text())))
              .orElse(null);
      if (line != null && !serial) {
        throw entry.get("line").error("only a wire between UARTs has a 'line'");
      }
      wires.add(new BoardWire(from, to, line));
      if (serial) {
        wires.add(new BoardWire(to, from, line));
      }
    }
    return wires;
  }

  String fromBoard() {
    return from.board();
  }

  /** Gives the serial port at which the wire starts the wire's line settings, if it has any. */
  void applyLine(Connectors start) {
    if (line != null) {
      SerialLines.set(start, from.block(), line);
    }
  }

  /** The port of the board at which the wire starts. */
  public String outputPort() {
    return from.block() + (from.pin() == null ? ".tx" : ".out");
  }

  public String toBoard() {
    return to.board();
  }

  public String inputPort() {
    return to.block() + (to.pin() == null ? ".rx" : ".in");
  }

  /** What arrives for a message on the output port, or null if it is about another pin. */
  public byte @Nullable [] carry(byte[] message) {
    if (from.pin() == null || to.pin() == null) {
      return message;
    }
    return (message[0] & 0xFF) == from.pin().number()
        ? Pins.message(to.pin(), message[1] != 0)
        : null;
  }

  /**
   * The message that gives the far end of a pin's wire the present level. Null for a serial line.
   */
  public byte @Nullable [] presentLevel(@Nullable Pins start) {
    if (from.pin() == null || to.pin() == null || start == null) {
      return null;
    }
    return Pins.message(to.pin(), start.isHigh(from.pin()));
  }

  /** As the board at which it starts sees it, such as {@code PA0 → right.INT7}. */
  @Override
  public String toString() {
    return from.name() + (from.pin() == null ? " ↔ " : " → ") + to.board() + "." + to.name();
  }

  private static End end(Node node, Map<String, Node> boards) {
    String[] parts = node.text().toLowerCase(Locale.ROOT).split("\\.", -1);
    if (parts.length != 2) {
      throw node.expected("BOARD.UART or BOARD.PIN, such as left.uart0");
    }
    Node board = boards.get(parts[0]);
    if (board == null) {
      throw node.error(Spelling.unknown("board", parts[0], boards.keySet()));
    }
    List<String> serialPorts = new ArrayList<>();
    Block pins = null;
    for (Block block : BoardSpec.chipOf(board).blocks()) {
      if (block.type().role() == BlockType.Role.SERIAL_PORT) {
        serialPorts.add(block.name());
      } else if (block.type().role() == BlockType.Role.PINS) {
        pins = block;
      }
    }
    if (serialPorts.contains(parts[1])) {
      return new End(parts[0], parts[1], null);
    }
    if (pins == null) {
      throw node.error(
          Spelling.unknown("serial port", parts[1], serialPorts)
              + " The board has no pins to wire.");
    }
    return new End(parts[0], pins.name(), Values.pin(node, parts[1], Pin.of(pins)));
  }
}
