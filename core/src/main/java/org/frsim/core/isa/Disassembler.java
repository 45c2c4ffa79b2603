package org.frsim.core.isa;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/** Writes instructions as {@code fr30-elf-objdump} does. */
public final class Disassembler {
  /** One instruction's text and its length in bytes. */
  public record Line(int address, int length, String text) {}

  private Disassembler() {}

  /** Branch targets are written as plain hexadecimal addresses. */
  public static Line at(int address, IntUnaryOperator halfWordAt) {
    return at(address, halfWordAt, Operand::hex);
  }

  /** Branch targets are written by {@code labels}. */
  public static Line at(int address, IntUnaryOperator halfWordAt, IntFunction<String> labels) {
    Instruction instruction = Instruction.decode(halfWordAt.applyAsInt(address) & 0xFFFF);
    int extension = 0;
    for (int offset = 2; offset < instruction.length; offset += 2) {
      extension = (extension << 16) | (halfWordAt.applyAsInt(address + offset) & 0xFFFF);
    }
    List<String> operands = new ArrayList<>();
    for (Operand operand : instruction.opcode.operands()) {
      operands.add(operand.format(instruction, address, extension, labels));
    }
    String text = instruction.mnemonic() + " " + String.join(",", operands);
    return new Line(address, instruction.length, text.stripTrailing());
  }
}
