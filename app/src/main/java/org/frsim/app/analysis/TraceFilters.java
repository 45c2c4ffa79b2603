package org.frsim.app.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.frsim.app.cli.Option;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.time.Scheduler;
import org.frsim.debug.analysis.DeviceFilter;
import org.frsim.debug.analysis.TraceFilter;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.frsim.images.debuginfo.Range;
import org.frsim.support.Quantities;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** Reads the options that narrow a trace. */
final class TraceFilters {
  private static final long LAST_ADDRESS = 0xffffffffL;

  private final AnalysisOptions options;
  private final Machine machine;
  private final Symbols symbols;

  TraceFilters(AnalysisOptions options, Machine machine, Symbols symbols) {
    this.options = options;
    this.machine = machine;
    this.symbols = symbols;
  }

  TraceFilter read() {
    List<TraceFilter.Kind> kinds =
        each(options.traceOnly, name -> List.of(Quantities.choice(name, TraceFilter.Kind.class)));
    if (kinds.isEmpty()) {
      kinds =
          options.traceDevice.isSet()
              ? List.of(TraceFilter.Kind.DEVICES)
              : List.of(TraceFilter.Kind.values());
    }
    long from = tick(options.traceFrom, 0);
    long until = tick(options.traceUntil, Scheduler.NEVER);
    if (until <= from) {
      throw options.traceUntil.wrong("the trace would end before it starts");
    }
    return new TraceFilter(
        EnumSet.copyOf(kinds),
        each(options.traceIn, this::code),
        devices(),
        from,
        until,
        !options.traceRepeats.isSet());
  }

  private List<Range> code(String place) {
    String[] ends = place.split("-", -1);
    if (ends.length == 2) {
      return List.of(addresses(place));
    }
    List<Symbol> functions = symbols.all().stream().filter(Symbol::isCode).toList();
    List<Range> ranges =
        functions.stream()
            // GCC names the copies that it specializes f.constprop.0, f.part.0 and so on.
            .filter(symbol -> symbol.name().equals(place) || symbol.name().startsWith(place + "."))
            .map(
                symbol ->
                    symbol.size() > 0
                        ? symbol
                        : symbols.containing(symbol.address()).orElse(symbol))
            .map(symbol -> new Range(symbol.address(), symbol.address() + symbol.size()))
            .toList();
    if (ranges.isEmpty()) {
      throw unknown("function", place, functions.stream().map(Symbol::name).toList());
    }
    return ranges;
  }

  /** One address, or a range {@code START-END} that leaves out its end. */
  private static Range addresses(String text) {
    String[] ends = text.split("-", 2);
    long start = Quantities.number(ends[0], 0, LAST_ADDRESS);
    long end = ends.length == 1 ? start + 1 : Quantities.number(ends[1], start + 1, LAST_ADDRESS);
    return new Range((int) start, (int) end);
  }

  private DeviceFilter devices() {
    List<DeviceFilter> filters = each(options.traceDevice, name -> List.of(device(name)));
    return new DeviceFilter(
        filters.stream().flatMap(each -> each.registers().stream()).collect(Collectors.toSet()),
        filters.stream().flatMap(each -> each.addresses().stream()).toList(),
        filters.stream().flatMap(each -> each.parts().stream()).distinct().toList());
  }

  private DeviceFilter device(String wanted) {
    if (wanted.matches("\\d.*")) {
      return new DeviceFilter(Set.of(), List.of(addresses(wanted)), List.of());
    }
    Set<Register> found = new HashSet<>();
    List<DeviceContext> parts = new ArrayList<>();
    Set<String> known = new TreeSet<>();
    for (DeviceContext device : machine.devices()) {
      known.add(device.name());
      if (device.declaredRegisters().isEmpty() && device.name().equalsIgnoreCase(wanted)) {
        parts.add(device);
      }
      for (Register register : device.declaredRegisters()) {
        List<String> names = List.of(device.name(), register.name(), register.fullName());
        known.addAll(names);
        if (names.stream().anyMatch(wanted::equalsIgnoreCase)) {
          found.add(register);
        }
      }
    }
    if (found.isEmpty() && parts.isEmpty()) {
      throw unknown("device or register", wanted, known);
    }
    return new DeviceFilter(found, List.of(), parts);
  }

  private long tick(Option time, long otherwise) {
    return time.isSet() ? machine.scheduler().toTicks(time.duration().toNanos()) : otherwise;
  }

  private static UsageException unknown(String what, String name, Collection<String> known) {
    return new UsageException(
        "there is no "
            + what
            + " "
            + Text.quoted(name)
            + (known.isEmpty() ? "" : Text.suggestion(name, known)));
  }

  /** The option may be repeated, and each value may be a list with commas. */
  private static <T> List<T> each(Option option, Function<String, List<T>> read) {
    try {
      return option.texts().stream()
          .flatMap(text -> Arrays.stream(text.split(",", -1)))
          .flatMap(item -> read.apply(item.strip()).stream())
          .toList();
    } catch (UsageException e) {
      throw option.wrong(String.valueOf(e.getMessage()));
    }
  }
}
