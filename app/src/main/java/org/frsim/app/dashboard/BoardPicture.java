package org.frsim.app.dashboard;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.frsim.devices.gpio.Pins;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.board.BoardWire;
import org.frsim.emulation.board.ChipBoard;

/**
 * What the page draws for a board, from its board file.
 *
 * @param chip empty for a bare CPU
 * @param wires those that start at this board, such as "uart1 ↔ right.uart1"
 */
record BoardPicture(
    String name,
    String chip,
    boolean ethernet,
    List<String> memories,
    List<String> parts,
    List<String> wires,
    List<Led> leds) {
  record Led(String name, String pin, String colour, boolean on) {}

  static BoardPicture of(EmulatedBoard board) {
    ChipBoard chip = board.chip();
    Optional<BoardSpec> spec = board.spec();
    return new BoardPicture(
        board.name(),
        chip == null ? "" : chip.backplane().chip().name().toUpperCase(Locale.ROOT),
        board.connectors().ethernet() != null,
        spec.map(BoardSpec::memoryNames).orElse(List.of("ram")),
        spec.map(BoardSpec::i2cPartNames).orElse(List.of()),
        spec.stream().flatMap(each -> each.wires().stream()).map(BoardWire::toString).toList(),
        ledsOf(board));
  }

  private static List<Led> ledsOf(EmulatedBoard board) {
    Pins pins = board.connectors().pins();
    return pins == null
        ? List.of()
        : pins.leds().stream()
            .map(led -> new Led(led.name(), led.pin().name(), led.colour(), pins.isLit(led.name())))
            .toList();
  }
}
