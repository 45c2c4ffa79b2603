package org.frsim.emulation.board;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Registers;
import org.frsim.devices.AddressMap;
import org.frsim.emulation.yaml.Node;

/**
 * Builds a board file's {@code registers}: stubs that stand in for hardware that is not modelled.
 */
final class StubRegisters {
  private static final int MAX_COUNT = 256;
  private static final List<String> KEYS =
      List.of("address", "width", "count", "value", "read-only");

  private StubRegisters() {}

  static void build(BoardLayout layout, Node board) {
    List<Node.Entry> entries = Values.named(board, "registers");
    if (entries.isEmpty()) {
      return;
    }
    DeviceContext device = layout.machine.newDevice("stub", "board file");
    StubBehaviours behaviours = new StubBehaviours(layout, device);
    Map<Register, Node> declared = new LinkedHashMap<>();
    for (Node.Entry entry : entries) {
      String name = entry.name().toUpperCase(Locale.ROOT);
      Node node = entry.value();
      if (node.entries().size() == 1 && node.find("interrupt").isPresent()) {
        behaviours.addInterrupt(name, node.get("interrupt"));
      } else {
        declare(layout, device, name, node).forEach(register -> declared.put(register, node));
      }
    }
    declared.forEach(
        (register, node) -> {
          if (StubBehaviours.KEYS.stream().anyMatch(key -> node.find(key).isPresent())) {
            behaviours.apply(register, node);
          }
        });
    declared.forEach(
        (register, node) -> {
          if (node.find("read-only").map(Node::bool).orElse(false)) {
            behaviours.makeReadOnly(register);
          }
        });
  }

  private static List<Register> declare(
      BoardLayout layout, DeviceContext device, String name, Node node) {
    node.allowKeys(Stream.concat(KEYS.stream(), StubBehaviours.KEYS.stream()).toList());
    Node addressNode = node.get("address");
    int address = Values.address(addressNode);
    int width = node.find("width").map(Values::width).orElse(1);
    int count = node.find("count").map(given -> (int) given.number(1, MAX_COUNT)).orElse(1);
    int value =
        node.find("value").map(given -> (int) given.number(0, (1L << (8 * width)) - 1)).orElse(0);
    for (String key : List.of("sequence", "after", "interrupt")) {
      if (count > 1 && node.find(key).isPresent()) {
        throw node.get(key).error("'" + key + "' is only for a single register, without 'count'");
      }
    }
    if (address % width != 0) {
      throw addressNode.expected("a multiple of the register's width in bytes");
    }
    Registers registers = registersAt(layout, device, addressNode, count * width);
    List<Register> declared = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String own = count == 1 ? name : name + "[" + i + "]";
      Register register =
          switch (width) {
            case 1 -> registers.byteWide(own, i);
            case 2 -> registers.half(own, 2 * i);
            default -> registers.word(own, 4 * i);
          };
      declared.add(register.resetTo(value));
    }
    return declared;
  }

  private static Registers registersAt(
      BoardLayout layout, DeviceContext device, Node node, int bytes) {
    int address = Values.address(node);
    Window neighbour =
        layout
            .backplane
            .addressMap()
            .fixedOverlapping(Window.device(address, bytes, layout.backplane.coreIo()));
    boolean inIoSpace =
        neighbour == null && Integer.toUnsignedLong(address) + bytes <= AddressMap.IO_END;
    boolean besideMovedBlock =
        neighbour != null
            && neighbour.target() instanceof RegisterSpace
            && neighbour.contains(address)
            && neighbour.contains(address + bytes - 1);
    if (inIoSpace || besideMovedBlock) {
      layout.checkNoRegisters(node, address, bytes);
      return layout.backplane.registers(device, address, bytes);
    }
    RegisterSpace space = new RegisterSpace(layout.machine.rules(), address, bytes, "board file");
    layout.place(node, Window.device(address, bytes, space));
    return device.registers(space, 0);
  }
}
