package org.frsim.devices.kit;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;

/** Writes the CMSIS-SVD 1.3 description that debuggers and IDEs show registers from. */
final class SvdFile {
  private static final String PREAMBLE =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <!-- Generated from frsim's devices by RegisterFilesTest: do not edit. -->
      <device schemaVersion="1.3">
        <name>MB91403</name>
        <version>1</version>
        <description>Fujitsu MB91403 (FR71, big-endian), as frsim models it</description>
        <addressUnitBits>8</addressUnitBits>
        <width>32</width>
        <peripherals>
      """;

  private final StringBuilder text = new StringBuilder(PREAMBLE);

  private SvdFile() {}

  static String of(List<DeviceContext> devices) {
    SvdFile file = new SvdFile();
    devices.forEach(file::peripheral);
    return file.text + "  </peripherals>\n</device>\n";
  }

  private void peripheral(DeviceContext device) {
    List<Register> registers = new ArrayList<>(device.declaredRegisters());
    registers.sort(Comparator.comparingInt(Register::usualAddress));
    int base = registers.get(0).usualAddress();
    line(2, "<peripheral>");
    line(3, element("name", CHeader.identifier(device.name())));
    line(3, element("description", "See " + device.section()));
    line(3, element("baseAddress", hex(base)));
    addressBlocks(registers, base);
    line(3, "<registers>");
    for (Register register : registers) {
      Register first =
          registers.stream().filter(r -> covers(r, register)).findFirst().orElseThrow();
      register(register, base, first);
    }
    line(3, "</registers>");
    line(2, "</peripheral>");
  }

  /** One for each unbroken run, as the core's peripherals lie among each other. */
  private void addressBlocks(List<Register> registers, int base) {
    BitSet used = new BitSet();
    for (Register register : registers) {
      used.set(register.usualAddress() - base, register.usualAddress() - base + register.size());
    }
    for (int from = 0; from >= 0; from = used.nextSetBit(used.nextClearBit(from))) {
      String range =
          element("offset", hex(from)) + element("size", hex(used.nextClearBit(from) - from));
      line(3, "<addressBlock>" + range + element("usage", "registers") + "</addressBlock>");
    }
  }

  private void register(Register register, int base, Register firstAtAddress) {
    line(4, "<register>");
    line(5, element("name", CHeader.identifier(register.name())));
    if (!register.description().isEmpty()) {
      line(5, element("description", register.description()));
    }
    if (firstAtAddress != register) {
      line(5, element("alternateRegister", CHeader.identifier(firstAtAddress.name())));
    }
    line(
        5,
        element("addressOffset", hex(register.usualAddress() - base))
            + element("size", 8 * register.size())
            + element("access", access(register.isReadable(), register.isWritable()))
            + element("resetValue", hex(register.resetValue())));
    if (!register.fields().isEmpty()) {
      line(5, "<fields>");
      register.fields().forEach(field -> line(6, field(register, field)));
      line(5, "</fields>");
    }
    line(4, "</register>");
  }

  private static String field(Register register, Field field) {
    Field.WriteMode mode = field.writeMode();
    boolean readable =
        register.isReadable() && field.isReadable() && mode != Field.WriteMode.TRIGGER;
    String clearing =
        switch (mode) {
          case ZERO_CLEARS -> element("modifiedWriteValues", "zeroToClear");
          case ONE_CLEARS -> element("modifiedWriteValues", "oneToClear");
          default -> "";
        };
    return "<field>"
        + element("name", CHeader.identifier(field.name()))
        + element("bitOffset", field.lowestBit())
        + element("bitWidth", field.width())
        + element(
            "access", access(readable, register.isWritable() && mode != Field.WriteMode.IGNORE))
        + clearing
        + "</field>";
  }

  private static boolean covers(Register register, Register other) {
    int offset = other.usualAddress() - register.usualAddress();
    return offset >= 0 && offset < register.size();
  }

  private static String access(boolean readable, boolean writable) {
    if (!writable) {
      return "read-only";
    }
    return readable ? "read-write" : "write-only";
  }

  private static String hex(int value) {
    return "0x%X".formatted(value);
  }

  private static String element(String name, Object content) {
    String escaped = content.toString().replace("&", "&amp;").replace("<", "&lt;");
    return "<" + name + ">" + escaped + "</" + name + ">";
  }

  private void line(int depth, String content) {
    text.append("  ".repeat(depth)).append(content).append('\n');
  }
}
