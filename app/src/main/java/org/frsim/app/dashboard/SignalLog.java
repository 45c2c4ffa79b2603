package org.frsim.app.dashboard;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.frsim.core.Machine;
import org.frsim.core.device.Signal;
import org.frsim.devices.connector.InterruptLine;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.gpio.Pins;
import org.frsim.emulation.EmulatedBoard;

/**
 * The changes of a board's interrupt requests and pins. Each has a log of its own, so that a busy
 * one does not push out the others' past.
 */
final class SignalLog implements BoardLog {
  static final int KEPT_EDGES = 4096;

  record Edge(long nanos, String lane, boolean high) {}

  record Level(String name, boolean isPin, boolean high) {}

  /** A signal that has changed, and its edges. Its level before {@code knownFrom} is unknown. */
  record Trace(String name, boolean isPin, long knownFrom, List<Edge> edges) {}

  private record Watched(String name, boolean isPin, Signal signal, EventLog<Edge> edges) {}

  private final Machine machine;
  private final List<Watched> signals = new ArrayList<>();
  private long knownFrom;

  SignalLog(EmulatedBoard board) {
    machine = board.machine();
    knownFrom = now();
    for (InterruptLine line : board.connectors().interruptLines()) {
      watch(("IRQ " + line.vector() + " " + line.name()).strip(), false, line.request());
    }
    Pins pins = board.connectors().pins();
    if (pins != null) {
      for (Pin pin : pins.all()) {
        watch(pin.name(), true, pins.wire(pin));
      }
    }
  }

  /** The present level of each signal that has changed. */
  List<Level> levels() {
    return changed().stream()
        .map(each -> new Level(each.name, each.isPin, each.signal.isHigh()))
        .toList();
  }

  List<Trace> traces() {
    List<Trace> traces = new ArrayList<>();
    for (Watched each : changed()) {
      List<Edge> edges = each.edges.all();
      if (!edges.isEmpty()) {
        traces.add(
            new Trace(
                each.name,
                each.isPin,
                each.edges.hasOverflowed() ? edges.get(0).nanos : knownFrom,
                edges));
      }
    }
    return traces;
  }

  /** The edges of all signals as one series, from that number on. */
  EventLog.Batch<Edge> edgesSince(long first) {
    long next = signals.stream().mapToLong(each -> each.edges.next()).sum();
    int wanted = (int) Math.max(0, Math.min(KEPT_EDGES, next - first));
    List<Edge> edges =
        changed().stream()
            .flatMap(each -> each.edges.since(0, wanted).items().stream())
            .sorted(Comparator.comparingLong(Edge::nanos))
            .toList();
    return new EventLog.Batch<>(
        next, edges.subList(Math.max(0, edges.size() - wanted), edges.size()));
  }

  @Override
  public void dropFuture() {
    signals.forEach(each -> each.edges.removeIf(edge -> edge.nanos > now()));
  }

  @Override
  public void clear() {
    signals.forEach(each -> each.edges.clear());
    knownFrom = now();
  }

  @Override
  public Runnable save() {
    List<Runnable> restoreEdges = signals.stream().map(each -> each.edges.save()).toList();
    long savedKnownFrom = knownFrom;
    return () -> {
      restoreEdges.forEach(Runnable::run);
      knownFrom = savedKnownFrom;
    };
  }

  private List<Watched> changed() {
    return signals.stream().filter(each -> each.edges.next() > 0).toList();
  }

  private void watch(String name, boolean isPin, Signal signal) {
    EventLog<Edge> edges = new EventLog<>(KEPT_EDGES);
    signals.add(new Watched(name, isPin, signal, edges));
    signal.onChange(
        high -> {
          // The ports are muted while the past is run again.
          if (!machine.ports().isMuted()) {
            edges.add(new Edge(now(), name, high));
          }
        });
  }

  private long now() {
    return machine.scheduler().nowNanos();
  }
}
