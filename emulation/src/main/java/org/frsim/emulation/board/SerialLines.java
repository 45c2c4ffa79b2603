package org.frsim.emulation.board;

import java.util.List;
import org.frsim.devices.connector.Connectors;
import org.frsim.devices.connector.LineSettings;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.emulation.yaml.Node;
import org.frsim.support.Spelling;

/** Applies the settings of serial lines that a user has written, by the names of the ports. */
public final class SerialLines {
  private SerialLines() {}

  /**
   * Applies one setting such as {@code uart0=57600,8N1}.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public static void set(Connectors board, String assignment) {
    String[] parts = assignment.split("=", 2);
    if (parts.length != 2) {
      throw new IllegalArgumentException("expected NAME=BAUD,FORMAT, such as uart0=57600,8N1");
    }
    set(board, parts[0].strip(), LineSettings.parse(parts[1]));
  }

  /**
   * Applies a board's own {@code line} key, and then the settings of the wires that start at it.
   */
  static void build(Connectors board, BoardSpec spec) {
    spec.node().find("line").ifPresent(line -> set(board, line));
    spec.wires().forEach(wire -> wire.applyLine(board));
  }

  /** Applies the {@code line} key of a board file or scenario: a map by port, or one assignment. */
  public static void set(Connectors board, Node line) {
    if (!line.isMap()) {
      Values.apply(line, () -> set(board, line.text()));
      return;
    }
    requireQuotedSettings(line);
    for (Node.Entry entry : line.entries()) {
      if (!entry.value().isNull()) {
        Values.apply(
            entry.value(),
            () -> set(board, entry.name(), LineSettings.parse(entry.value().text())));
      }
    }
  }

  static void set(Connectors board, String portName, LineSettings settings) {
    SerialConnector port = board.serialPort(portName);
    if (port == null) {
      List<String> names = board.serialPorts().stream().map(SerialConnector::name).toList();
      throw new IllegalArgumentException(Spelling.unknown("serial port", portName, names));
    }
    port.line().deliver(settings.message());
  }

  /**
   * Inside braces, YAML ends a value at a comma, and takes a format such as 8N1 for the next key.
   */
  static void requireQuotedSettings(Node map) {
    for (Node.Entry entry : map.entries()) {
      if (entry.name().matches("(?i)\\d[neo]\\d")) {
        throw entry.key().error("inside braces, put a line's settings in quotes: \"57600,8N1\"");
      }
    }
  }
}
