package org.frsim.app.dashboard;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.frsim.core.Machine;
import org.frsim.core.device.Signal;
import org.frsim.core.rules.Violation;
import org.frsim.devices.connector.InterruptLine;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.gpio.Pins;
import org.frsim.emulation.EmulatedBoard;

/** The changes of interrupt requests and pins, for the timeline, and the broken rules. */
final class Activity {
  private static final int KEPT_EDGES = 4096;

  record Edge(long nanos, String lane, boolean high) {}

  record Lane(String name, boolean isPin, boolean high) {}

  record Warning(String rule, String detail, String place, String section) {}

  private final EmulatedBoard board;
  private final Feed<Edge> edges = new Feed<>(KEPT_EDGES);

  private final Set<String> pinNames = new HashSet<>();

  /** Only wires that have changed, so that the timeline is not mostly flat lines. */
  private final Map<String, Signal> active = new LinkedHashMap<>();

  Activity(EmulatedBoard board) {
    this.board = board;
    for (InterruptLine line : board.connectors().interruptLines()) {
      watch(line.request(), ("IRQ " + line.vector() + " " + line.name()).strip());
    }
    Pins pins = board.connectors().pins();
    if (pins != null) {
      for (Pin pin : pins.all()) {
        pinNames.add(pin.name());
        watch(pins.wire(pin), pin.name());
      }
    }
  }

  List<Lane> lanes() {
    List<Lane> lanes = new ArrayList<>();
    active.forEach(
        (name, signal) -> lanes.add(new Lane(name, pinNames.contains(name), signal.isHigh())));
    return lanes;
  }

  Feed.News<Edge> edgesSince(long first) {
    return edges.since(first, KEPT_EDGES);
  }

  Feed.News<Warning> warningsSince(long first) {
    List<Violation> all = board.machine().rules().violations();
    return new Feed.News<>(all.size(), all.stream().skip(first).toList())
        .map(
            broken ->
                new Warning(
                    broken.rule().id(),
                    broken.detail(),
                    board.place(broken.pc()),
                    broken.section()));
  }

  private void watch(Signal signal, String lane) {
    Machine machine = board.machine();
    signal.onChange(
        high -> {
          if (!machine.ports().isMuted()) {
            active.putIfAbsent(lane, signal);
            edges.add(new Edge(machine.scheduler().nowNanos(), lane, high));
          }
        });
  }
}
