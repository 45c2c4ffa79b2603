package org.frsim.app.dashboard;

import java.util.ArrayList;
import java.util.List;
import org.frsim.debug.Inspector;
import org.frsim.images.Symbol;

/** The disassembly around an address, as far as memory is mapped. */
final class InstructionWindow {
  private static final int BYTES_BEFORE = 128;
  private static final int INSTRUCTIONS_AFTER = 120;
  private static final int MAX_FUNCTION_BYTES = 16_384;

  record Row(long address, String label, String text) {}

  private final Inspector inspector;

  InstructionWindow(Inspector inspector) {
    this.inspector = inspector;
  }

  /** Empty if nothing is mapped at the address. */
  List<Row> around(int address) {
    if (!isMapped(address)) {
      return List.of();
    }
    List<Integer> shown = before(address);
    int at = address;
    for (int i = 0; i < INSTRUCTIONS_AFTER && isMapped(at); i++) {
      shown.add(at);
      at += inspector.disassemble(at).length();
    }
    return shown.stream().map(this::row).toList();
  }

  /**
   * Instructions differ in length, so they cannot be decoded backwards. Within a function they are
   * decoded from its start, and otherwise from the earliest address that leads to the wanted one.
   */
  private List<Integer> before(int address) {
    int earliest = address;
    while (address - earliest < BYTES_BEFORE && earliest != 0 && isMapped(earliest - 2)) {
      earliest -= 2;
    }
    int function =
        inspector.symbols().containing(address).map(Symbol::address).orElse(address) & ~1;
    List<Integer> inFunction =
        Integer.compareUnsigned(address - function, MAX_FUNCTION_BYTES) <= 0
            ? decode(function, address)
            : List.of();
    int known = inFunction.isEmpty() ? address : function;
    List<Integer> addresses = new ArrayList<>();
    for (int start = earliest; known - start > 0 && addresses.isEmpty(); start += 2) {
      addresses.addAll(decode(start, known));
    }
    addresses.addAll(inFunction);
    int limit = address - earliest;
    addresses.removeIf(at -> address - at > limit);
    return addresses;
  }

  /** The instructions from the start, or none if they do not end exactly at the end. */
  private List<Integer> decode(int start, int end) {
    List<Integer> addresses = new ArrayList<>();
    int at = start;
    for (; end - at > 0; at += inspector.disassemble(at).length()) {
      addresses.add(at);
    }
    return at == end ? addresses : List.of();
  }

  private boolean isMapped(int address) {
    return inspector.mappedLength(address, 2) == 2;
  }

  private Row row(int address) {
    return new Row(
        Integer.toUnsignedLong(address),
        inspector.symbols().describe(address).orElse(""),
        inspector.disassemble(address).text());
  }
}
