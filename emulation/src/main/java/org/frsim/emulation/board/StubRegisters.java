package org.frsim.emulation.board;

import java.util.List;
import java.util.Locale;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Registers;
import org.frsim.devices.AddressMap;
import org.frsim.emulation.yaml.Node;

/** Builds a board file's {@code registers}: plain storage that stands in for a port. */
final class StubRegisters {

  private static final int MAX_COUNT = 256;

  private StubRegisters() {}

  static void build(BoardLayout layout, Node board) {
    List<Node.Entry> entries = Values.named(board, "registers");
    if (!entries.isEmpty()) {
      DeviceContext device = layout.machine.newDevice("stub", "board file");
      entries.forEach(
          entry -> add(layout, device, entry.name().toUpperCase(Locale.ROOT), entry.value()));
    }
  }

  private static void add(BoardLayout layout, DeviceContext device, String name, Node node) {
    node.allowKeys("address", "width", "count", "value", "read-only");
    Node addressNode = node.get("address");
    int address = Values.address(addressNode);
    int width = node.find("width").map(Values::width).orElse(1);
    int count = node.find("count").map(given -> (int) given.number(1, MAX_COUNT)).orElse(1);
    int value =
        node.find("value").map(given -> (int) given.number(0, (1L << (8 * width)) - 1)).orElse(0);
    boolean readOnly = node.find("read-only").map(Node::bool).orElse(false);
    if (address % width != 0) {
      throw addressNode.expected("a multiple of the register's width in bytes");
    }
    Registers registers = registersAt(layout, device, addressNode, count * width);
    for (int i = 0; i < count; i++) {
      String own = count == 1 ? name : name + "[" + i + "]";
      Register register =
          switch (width) {
            case 1 -> registers.byteWide(own, i);
            case 2 -> registers.half(own, 2 * i);
            default -> registers.word(own, 4 * i);
          };
      register.resetTo(value);
      if (readOnly) {
        register.readOnly();
      }
    }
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
