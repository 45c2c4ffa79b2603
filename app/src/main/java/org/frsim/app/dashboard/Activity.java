package org.frsim.app.dashboard;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;
import org.frsim.core.rules.Violation;
import org.frsim.emulation.EmulatedBoard;

/** The changes of interrupt requests and pins, for the timeline, and the broken rules. */
final class Activity {
  private static final int KEPT_EDGES = 4096;
  private static final Pattern SHOWN = Pattern.compile("wire\\.irq(\\d+)|gpio\\.(\\w+)");

  /** Interrupt sources by vector number (MB91403 manual, appendix B). */
  private static final Map<Integer, String> SOURCES =
      Map.ofEntries(
          Map.entry(15, "NMI"),
          Map.entry(16, "LAN"),
          Map.entry(17, "crypto"),
          Map.entry(19, "External IF"),
          Map.entry(20, "I2C"),
          Map.entry(21, "GPIO"),
          Map.entry(22, "INT6"),
          Map.entry(23, "INT7"),
          Map.entry(24, "timer 0"),
          Map.entry(25, "timer 1"),
          Map.entry(26, "timer 2"),
          Map.entry(27, "UART0 in"),
          Map.entry(28, "UART1 in"),
          Map.entry(29, "UART0 out"),
          Map.entry(30, "UART1 out"),
          Map.entry(31, "DMA 0"),
          Map.entry(32, "DMA 1"),
          Map.entry(33, "DMA 2"),
          Map.entry(34, "DMA 3"),
          Map.entry(35, "DMA 4"),
          Map.entry(45, "U-timer 0"),
          Map.entry(46, "U-timer 1"),
          Map.entry(47, "time base"),
          Map.entry(63, "delayed"));

  record Edge(long nanos, String lane, boolean high) {}

  record Lane(String name, boolean isPin, boolean high) {}

  record Warning(String rule, String detail, String place, String section) {}

  private final EmulatedBoard board;
  private final Feed<Edge> edges = new Feed<>(KEPT_EDGES);

  /** Only wires that have changed, so that the timeline is not mostly flat lines. */
  private final Map<String, Signal> active = new LinkedHashMap<>();

  Activity(EmulatedBoard board) {
    this.board = board;
    for (DeviceContext device : board.machine().devices()) {
      for (Signal signal : device.declaredSignals()) {
        Matcher name = SHOWN.matcher(signal.name());
        if (name.matches()) {
          watch(
              signal,
              name.group(1) == null ? name.group(2) : irqName(Integer.parseInt(name.group(1))));
        }
      }
    }
  }

  List<Lane> lanes() {
    List<Lane> lanes = new ArrayList<>();
    active.forEach(
        (name, signal) ->
            lanes.add(new Lane(name, signal.name().startsWith("gpio."), signal.isHigh())));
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

  private static String irqName(int vector) {
    return ("IRQ " + vector + " " + SOURCES.getOrDefault(vector, "")).strip();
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
