package org.frsim.emulation.board;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.frsim.core.bus.Lanes;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.devices.Backplane;
import org.frsim.devices.connector.Connectors;
import org.frsim.devices.connector.SerialConnector;
import org.frsim.devices.stub.PeriodicInterrupt;
import org.frsim.devices.stub.StubRegister;
import org.frsim.emulation.yaml.Node;
import org.frsim.support.Quantities;
import org.frsim.support.Spelling;
import org.frsim.support.UsageException;

/** Reads the keys that make a board file's stub register more than storage. */
final class StubBehaviours {
  static final List<String> KEYS =
      List.of(
          "ones",
          "zeros",
          "sequence",
          "repeat",
          "counter",
          "mask",
          "after",
          "terminal",
          "interrupt");

  private static final int MAX_STEPS = 4096;
  private static final int MAX_CHANGES = 16;
  private static final long SHORTEST_INTERRUPT_NANOS = 1000;
  private static final long LONGEST_NANOS = 3_600_000_000_000L;

  private final BoardLayout layout;
  private final DeviceContext device;
  private final Map<Register, StubRegister> stubs = new HashMap<>();

  StubBehaviours(BoardLayout layout, DeviceContext device) {
    this.layout = layout;
    this.device = device;
  }

  /** Call it once all registers are declared, since a write to one can change another. */
  void apply(Register register, Node node) {
    StubRegister stub = stubOf(register);
    int ones = bits(node, "ones", register, 0);
    int zeros = bits(node, "zeros", register, 0);
    if ((ones & zeros) != 0) {
      throw node.get("zeros").error("a bit cannot be in both 'ones' and 'zeros'");
    }
    stub.fixBits(ones, zeros);
    addSource(stub, register, node);
    List<Node> changes = node.find("after").map(Values::oneOrMore).orElse(List.of());
    if (changes.size() > MAX_CHANGES) {
      throw node.get("after").error("'after' is over the limit of " + MAX_CHANGES + " entries");
    }
    changes.forEach(change -> addChange(stub, register, change));
    node.find("terminal").ifPresent(name -> addTerminal(stub, name));
    if (node.find("interrupt").isPresent()) {
      Node interrupt = node.get("interrupt").allowKeys("vector", "period", "sets");
      int flags = bits(interrupt, "sets", register, 0);
      addInterrupt(register.name(), interrupt, () -> stub.setBits(flags));
    }
  }

  /** For an entry that has an interrupt and no register. */
  void addInterrupt(String name, Node node) {
    addInterrupt(name, node.allowKeys("vector", "period"), () -> {});
  }

  private void addInterrupt(String name, Node node, Runnable onRequest) {
    int last = layout.backplane.chip().interrupts().lastVector();
    int vector = (int) node.get("vector").number(Backplane.NMI_VECTOR + 1, last);
    long period = nanos(node.get("period"), SHORTEST_INTERRUPT_NANOS);
    Values.built(
        node,
        () -> new PeriodicInterrupt(layout.backplane, device, name, vector, period, onRequest));
  }

  private StubRegister stubOf(Register register) {
    return stubs.computeIfAbsent(register, StubRegister::new);
  }

  /** Makes a register ignore writes. One with behaviour still has to see them. */
  void makeReadOnly(Register register) {
    StubRegister stub = stubs.get(register);
    if (stub == null) {
      register.readOnly();
    } else {
      stub.ignoreWrites();
    }
  }

  private static void addSource(StubRegister stub, Register register, Node node) {
    Optional<Node> sequence = node.find("sequence");
    Optional<Node> counter = node.find("counter");
    if (sequence.isPresent() && counter.isPresent()) {
      throw counter.get().error("a register cannot have both 'sequence' and 'counter'");
    }
    if (sequence.isEmpty()) {
      refuse(node, "repeat", "'sequence'");
    }
    int mask = bits(node, "mask", register, Lanes.mask(register.size()));
    if (sequence.isPresent()) {
      boolean repeats = node.find("repeat").map(Node::bool).orElse(false);
      stub.readSequence(steps(sequence.get(), register), repeats, mask);
    } else if (counter.isPresent()) {
      Node keys = counter.get().allowKeys("step", "period");
      long step =
          keys.find("step").map(n -> n.number(-Integer.MAX_VALUE, Integer.MAX_VALUE)).orElse(1L);
      stub.count((int) step, keys.find("period").map(period -> nanos(period, 1)).orElse(0L), mask);
    } else {
      refuse(node, "mask", "'sequence' or 'counter'");
    }
  }

  private static List<StubRegister.Step> steps(Node sequence, Register register) {
    if (sequence.list().isEmpty() || sequence.list().size() > MAX_STEPS) {
      throw sequence.error("a sequence has from 1 to " + MAX_STEPS + " values");
    }
    List<StubRegister.Step> steps = new ArrayList<>();
    for (Node item : sequence.list()) {
      if (item.isMap()) {
        item.allowKeys("value", "reads");
        int reads = (int) item.get("reads").number(1, Integer.MAX_VALUE);
        steps.add(new StubRegister.Step(bits(item.get("value"), register), reads));
      } else {
        steps.add(new StubRegister.Step(bits(item, register), 1));
      }
    }
    return steps;
  }

  private void addChange(StubRegister stub, Register register, Node node) {
    node.allowKeys("write", "write-mask", "to", "delay", "value", "mask");
    int value = bits(node.get("value"), register);
    int mask = bits(node, "mask", register, -1);
    if (node.find("write").isEmpty()) {
      refuse(node, "to", "'write'");
      refuse(node, "write-mask", "'write'");
      stub.changeAfterReset(nanos(node.get("delay"), 0), value, mask);
      return;
    }
    Register trigger = node.find("to").map(this::registerNamed).orElse(register);
    boolean any = node.get("write").text().equalsIgnoreCase("any");
    int compared = any ? 0 : bits(node, "write-mask", trigger, -1);
    int wanted = any ? 0 : bits(node.get("write"), trigger);
    long delay = node.find("delay").map(given -> nanos(given, 0)).orElse(0L);
    stub.changeAfterWrite(
        stubOf(trigger), written -> ((written ^ wanted) & compared) == 0, delay, value, mask);
  }

  private Register registerNamed(Node name) {
    List<String> names =
        device.declaredRegisters().stream()
            .map(each -> each.name().toLowerCase(Locale.ROOT))
            .toList();
    int index = names.indexOf(name.text().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw name.error(Spelling.unknown("register", name.text(), names));
    }
    return device.declaredRegisters().get(index);
  }

  private void addTerminal(StubRegister stub, Node node) {
    String name = node.text().toLowerCase(Locale.ROOT);
    if (List.of("false", "no", "off").contains(name)) {
      return;
    }
    if (!Values.NAME.matcher(name).matches()) {
      throw node.expected("true, or the name of a serial port");
    }
    Connectors connectors = layout.backplane.connectors();
    boolean isConsole = List.of("true", "yes", "on", "console").contains(name);
    SerialConnector port = isConsole ? connectors.console() : connectors.serialPort(name);
    if (port == null) {
      port = outputOnlyPort(isConsole ? "console" : name);
      connectors.add(port);
    }
    stub.sendWritesTo(port.fromBoard());
  }

  private SerialConnector outputOnlyPort(String name) {
    return new SerialConnector(
        name,
        device.input(name + ".rx", ignored -> {}),
        device.output(name + ".tx"),
        device.input(name + ".line", ignored -> {}),
        device.input(name + ".damaged", ignored -> {}));
  }

  private static void refuse(Node node, String key, String needed) {
    if (node.find(key).isPresent()) {
      throw node.get(key).error("'" + key + "' needs " + needed);
    }
  }

  private static int bits(Node map, String key, Register register, int otherwise) {
    return map.find(key).map(node -> bits(node, register)).orElse(otherwise);
  }

  private static int bits(Node node, Register register) {
    return (int) node.number(0, Integer.toUnsignedLong(Lanes.mask(register.size())));
  }

  private static long nanos(Node node, long min) {
    long nanos;
    try {
      nanos = Quantities.duration(node.text()).toNanos();
    } catch (UsageException e) {
      throw node.error(String.valueOf(e.getMessage()));
    }
    if (nanos < min || nanos > LONGEST_NANOS) {
      throw node.expected("a time from " + Quantities.format(min) + " to 1h");
    }
    return nanos;
  }
}
