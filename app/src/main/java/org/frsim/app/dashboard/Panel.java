package org.frsim.app.dashboard;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.port.LiveQueue;
import org.frsim.core.port.OutputPort;
import org.frsim.devices.connector.Connectors;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.devices.gpio.Pins;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** What a person sees and touches on the board: terminals, LEDs and buttons. */
final class Panel {
  private static final int KEPT_BYTES = 1 << 16;
  private static final int QUEUED_INPUTS = 1024;

  record Light(String name, String pin, String colour, boolean on) {}

  /** {@code text} is in Base64, as a UART's bytes need not be whole characters. */
  record Output(String name, boolean takesInput, long next, String text) {}

  private final Map<String, Feed<Byte>> outputs = new LinkedHashMap<>();
  private final Map<String, LiveQueue> inputs = new HashMap<>();
  private final @Nullable LiveQueue pinInput;
  private final @Nullable Pins pins;

  Panel(EmulatedBoard board) {
    Connectors connectors = board.connectors();
    pins = connectors.pins();
    pinInput = pins == null ? null : pins.toBoard().connectQueue(QUEUED_INPUTS);
    SerialConnector console = connectors.console();
    if (console != null) {
      // The page opens on the first terminal.
      outputs.put(console.name(), new Feed<>(KEPT_BYTES));
    }
    for (SerialConnector port : connectors.serialPorts()) {
      listen(port.name(), port.fromBoard());
      inputs.put(port.name(), port.toBoard().connectQueue(QUEUED_INPUTS));
    }
    listen("host", board.standardOutput());
    listen("host", board.standardError());
  }

  /** For any thread. */
  void type(String uart, byte[] bytes) {
    offer(inputs.get(uart), bytes);
  }

  /** For any thread. */
  void press(String name, boolean down) {
    if (pins != null) {
      pins.buttons().stream()
          .filter(button -> button.name().equals(name))
          .forEach(
              button -> offer(pinInput, Pins.message(button.pin(), down == button.activeHigh())));
    }
  }

  List<Light> leds() {
    Pins wired = pins;
    return wired == null
        ? List.of()
        : wired.leds().stream()
            .map(
                led ->
                    new Light(led.name(), led.pin().name(), led.colour(), wired.isLit(led.name())))
            .toList();
  }

  List<Light> buttons() {
    Pins wired = pins;
    return wired == null
        ? List.of()
        : wired.buttons().stream()
            .map(
                button ->
                    new Light(
                        button.name(), button.pin().name(), "", wired.isPressed(button.name())))
            .toList();
  }

  /** The request holds, under each terminal's name, how much of its output the page has. */
  List<Output> terminals(Request request) {
    List<Output> terminals = new ArrayList<>();
    outputs.forEach(
        (name, feed) -> {
          Feed.News<Byte> news = feed.since(request.number(name), KEPT_BYTES);
          ByteBuffer bytes = ByteBuffer.allocate(news.items().size());
          news.items().forEach(bytes::put);
          terminals.add(
              new Output(
                  name,
                  inputs.containsKey(name),
                  news.next(),
                  Base64.getEncoder().encodeToString(bytes.array())));
        });
    return terminals;
  }

  private void listen(String terminal, @Nullable OutputPort port) {
    if (port != null) {
      Feed<Byte> feed = outputs.computeIfAbsent(terminal, name -> new Feed<>(KEPT_BYTES));
      port.connect(
          bytes -> {
            for (int i = Math.max(0, bytes.length - KEPT_BYTES); i < bytes.length; i++) {
              feed.add(bytes[i]);
            }
          });
    }
  }

  private static void offer(@Nullable LiveQueue queue, byte[] message) {
    if (queue == null || !queue.offer(message)) {
      throw new UsageException("The board is not taking this input.");
    }
  }
}
