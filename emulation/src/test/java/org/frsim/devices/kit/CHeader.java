package org.frsim.devices.kit;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;

/** Writes the C header that names every register and field. */
final class CHeader {
  private static final String PREAMBLE =
      """
      /*
       * The MB91403's registers, with the chip selects where the kit's start-up code puts them.
       * Generated from frsim's devices by RegisterFilesTest: do not edit.
       *
       * REG is the register and REG_ADDRESS its address. REG_FLAG is a one-bit field's mask. A wider
       * field has REG_FIELD(value), REG_FIELD_MASK and REG_FIELD_SHIFT.
       */
      #ifndef MB91403_H
      #define MB91403_H

      #ifndef __ASSEMBLER__
      #include <stdint.h>
      #endif
      """;

  private final StringBuilder text = new StringBuilder(PREAMBLE);
  private final Set<String> macros = new HashSet<>();

  private CHeader() {}

  static String of(List<DeviceContext> devices) {
    CHeader header = new CHeader();
    for (DeviceContext device : devices) {
      header.text.append("\n/* ---- %s (%s) ---- */\n".formatted(device.name(), device.section()));
      String prefix = sharesAName(device, devices) ? identifier(device.name()) + "_" : "";
      for (Register register : device.declaredRegisters()) {
        header.declare(prefix + identifier(register.name()), register);
      }
    }
    return header.text + "\n#endif\n";
  }

  static String identifier(String name) {
    return name.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]+", "_");
  }

  private static boolean sharesAName(DeviceContext device, List<DeviceContext> devices) {
    List<String> own = device.declaredRegisters().stream().map(Register::name).toList();
    return devices.stream()
        .filter(other -> other != device)
        .flatMap(other -> other.declaredRegisters().stream())
        .anyMatch(register -> own.contains(register.name()));
  }

  private void declare(String name, Register register) {
    String note = register.description() + (register.isReadable() ? "" : " (write-only)");
    text.append(note.isEmpty() ? "\n" : "\n/* " + note.strip() + " */\n");
    String type = (register.isWritable() ? "" : "const ") + "volatile uint" + 8 * register.size();
    define(name + "_ADDRESS", "", "0x%08X".formatted(register.usualAddress()));
    define(name, "", "(*(%s_t *)%s_ADDRESS)".formatted(type, name));
    for (Field field : register.fields()) {
      String fieldName = name + "_" + identifier(field.name());
      String mask = "0x%Xu".formatted((-1 >>> (32 - field.width())) << field.lowestBit());
      if (field.width() == 1) {
        define(fieldName, "", mask);
      } else {
        define(fieldName, "(v)", "(((uint32_t)(v) << %d) & %s)".formatted(field.lowestBit(), mask));
        define(fieldName + "_MASK", "", mask);
        define(fieldName + "_SHIFT", "", Integer.toString(field.lowestBit()));
      }
    }
  }

  private void define(String name, String parameters, String value) {
    if (!macros.add(name)) {
      throw new IllegalStateException("two registers or fields would both be the macro " + name);
    }
    text.append("#define %s%s %s\n".formatted(name, parameters, value));
  }
}
