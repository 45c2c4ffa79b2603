package org.frsim.app.dashboard;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.LiveQueue;
import org.frsim.core.port.OutputPort;
import org.frsim.core.port.Ports;
import org.frsim.devices.gpio.Pins;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.emulation.semihosting.Semihosting;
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
  private final Ports ports;
  private final @Nullable Pins pins;

  Panel(EmulatedBoard board) {
    ports = board.machine().ports();
    ChipBoard chip = board.chip();
    pins = chip == null ? null : chip.pins();
    listen("uart0", "uart0.tx");
    listen("uart1", "uart1.tx");
    listen("host", Semihosting.STDOUT_PORT);
    listen("host", Semihosting.STDERR_PORT);
    for (String name : List.of("uart0.rx", "uart1.rx", "gpio.in")) {
      InputPort port = ports.inputs().get(name);
      if (port != null) {
        inputs.put(name, port.connectQueue(QUEUED_INPUTS));
      }
    }
  }

  /** For any thread. */
  void type(String uart, byte[] bytes) {
    offer(uart + ".rx", bytes);
  }

  /** For any thread. */
  void press(String name, boolean down) {
    if (pins != null) {
      pins.buttons().stream()
          .filter(button -> button.name().equals(name))
          .forEach(
              button -> offer("gpio.in", Pins.message(button.pin(), down == button.activeHigh())));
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
                  inputs.containsKey(name + ".rx"),
                  news.next(),
                  Base64.getEncoder().encodeToString(bytes.array())));
        });
    return terminals;
  }

  private void listen(String terminal, String portName) {
    OutputPort port = ports.outputs().get(portName);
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

  private void offer(String port, byte[] message) {
    LiveQueue queue = inputs.get(port);
    if (queue == null || !queue.offer(message)) {
      throw new UsageException("The board is not taking this input.");
    }
  }
}
