package org.frsim.app.dashboard;

import java.util.Base64;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.isa.Reg;
import org.frsim.debug.Inspector;
import org.frsim.debug.MemoryLocation;
import org.frsim.support.UsageException;

/** Registers and memory as the page shows them. Reading them has no side effect. */
final class DataView {
  private static final int MEMORY_BYTES = 256;

  record Bits(String name, int lowestBit, int width, long value) {}

  record DeviceRegister(
      String name, long address, int size, long value, String description, List<Bits> fields) {}

  record Device(String section, List<DeviceRegister> registers) {}

  /** {@code bytes} is in Base64. */
  record Dump(long address, String bytes, String meaning) {}

  private DataView() {}

  static Map<String, Long> registers(Machine machine) {
    Map<String, Long> values = new LinkedHashMap<>();
    for (int register = 0; register < Reg.COUNT; register++) {
      values.put(
          Reg.name(register).toUpperCase(Locale.ROOT),
          Integer.toUnsignedLong(machine.cpu().get(register)));
    }
    return values;
  }

  static List<String> deviceNames(Machine machine) {
    return machine.devices().stream()
        .filter(device -> !device.declaredRegisters().isEmpty())
        .map(DeviceContext::name)
        .toList();
  }

  static Device device(Machine machine, String name) {
    return machine.devices().stream()
        .filter(device -> device.name().equals(name))
        .map(
            device ->
                new Device(
                    device.section(),
                    device.declaredRegisters().stream().map(DataView::describe).toList()))
        .findFirst()
        .orElseThrow(() -> new UsageException("There is no such device."));
  }

  static Dump memory(BoardView board, Request request) {
    Inspector inspector = board.inspector();
    MemoryLocation location =
        MemoryLocation.of(request.text("place"), inspector, board.frame(request));
    int address = location.address();
    byte[] bytes = inspector.read(address, inspector.mappedLength(address, MEMORY_BYTES));
    return new Dump(
        Integer.toUnsignedLong(address),
        Base64.getEncoder().encodeToString(bytes),
        location.meaning());
  }

  private static DeviceRegister describe(Register register) {
    int value = register.peek();
    List<Bits> fields =
        register.fields().stream()
            .sorted(Comparator.comparingInt(Field::lowestBit).reversed())
            .map(
                field ->
                    new Bits(
                        field.name(),
                        field.lowestBit(),
                        field.width(),
                        Integer.toUnsignedLong(field.of(value))))
            .toList();
    return new DeviceRegister(
        register.name(),
        Integer.toUnsignedLong(register.usualAddress()),
        register.size(),
        Integer.toUnsignedLong(value),
        register.description(),
        fields);
  }
}
