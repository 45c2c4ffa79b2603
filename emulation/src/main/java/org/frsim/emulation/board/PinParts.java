package org.frsim.emulation.board;

import java.util.List;
import org.frsim.devices.gpio.Button;
import org.frsim.devices.gpio.Led;
import org.frsim.emulation.yaml.Node;

/** Builds a board file's {@code leds} and {@code buttons}. */
final class PinParts {
  private static final List<String> COLOURS =
      List.of("red", "green", "blue", "yellow", "orange", "white");

  private PinParts() {}

  static void build(BoardLayout layout, Node board) {
    for (Node.Entry entry : Values.named(board, "leds")) {
      Node node = entry.value().allowKeys("pin", "active", "colour");
      String colour = node.find("colour").map(given -> given.oneOf(COLOURS)).orElse("green");
      layout
          .pins(node)
          .add(new Led(entry.name(), layout.pin(node.get("pin")), isActiveHigh(node), colour));
    }
    for (Node.Entry entry : Values.named(board, "buttons")) {
      Node node = entry.value().allowKeys("pin", "active");
      layout
          .pins(node)
          .add(new Button(entry.name(), layout.pin(node.get("pin")), isActiveHigh(node)));
    }
  }

  private static boolean isActiveHigh(Node node) {
    return node.find("active")
        .map(level -> level.oneOf(List.of("high", "low")).equals("high"))
        .orElse(true);
  }
}
