package org.frsim.core.isa;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** An operand's bits in the first word, what they mean, and how GNU's tools write them. */
enum Operand {
  RI(0x000F),
  RJ(0x00F0),
  /** Ri where it is read and another register is written. */
  RI_SOURCE(0x000F),
  RS_SOURCE(0x00F0),
  RS_TARGET(0x00F0),
  RS(0x000F),
  PS(0),
  PS_SOURCE(0),
  R13(0),
  U4(0x00F0),
  U4_MINUS_16(0x00F0),
  U4_PLUS_16(0x00F0),
  HIGH_NIBBLE(0x00F0),
  /** For AND: the other nibble is all ones. */
  LOW_NIBBLE_MASK(0x00F0),
  HIGH_NIBBLE_MASK(0x00F0),
  U8(0x00FF),
  U10(0x00FF),
  S10(0x00FF),
  I8(0x0FF0),
  I20(0x00F0),
  I32(0),
  AT_RI(0x000F),
  AT_RJ(0x00F0),
  AT_R13_RJ(0x00F0),
  AT_R14(0x0FF0),
  AT_R15(0x00F0),
  DIRECT(0x00FF),
  PUSHED(0),
  POPPED(0),
  R13_POINTER(0),
  R15_POINTER(0),
  TARGET_RI(0x000F),
  LABEL9(0x00FF),
  LABEL12(0x07FF),
  POP_LOW(0x00FF),
  POP_HIGH(0x00FF),
  PUSH_LOW(0x00FF),
  PUSH_HIGH(0x00FF),
  RESOURCE_POINTER(0x000F),
  RESOURCE_CHANNEL(0x00F0),
  COPROCESSOR_COMMAND(0x000F),
  CRJ(0),
  CRI(0),
  COPROCESSOR_RJ(0),
  COPROCESSOR_RI(0),
  /** Implied, and not written. */
  RETURN_POINTER(0);

  final int mask;

  Operand(int mask) {
    this.mask = mask;
  }

  void decode(int word, Instruction.Fields into, int size) {
    int bits = bits(word);
    switch (this) {
      case RI, TARGET_RI -> into.ri = bits;
      case RJ, RI_SOURCE -> into.rj = bits;
      case RS, RS_TARGET -> into.ri = Reg.special(bits);
      case RS_SOURCE -> into.rj = Reg.special(bits);
      case PS -> into.ri = Reg.PS;
      case PS_SOURCE -> into.rj = Reg.PS;
      case R13, R13_POINTER -> into.ri = Reg.AC;
      case R15_POINTER -> into.ri = Reg.SP;
      case RETURN_POINTER -> into.ri = Reg.RP;
      case U4, U8, I8, I20 -> into.immediate = bits;
      case U4_MINUS_16 -> into.immediate = bits - 16;
      case U4_PLUS_16 -> into.immediate = bits + 16;
      case HIGH_NIBBLE -> into.immediate = bits << 4;
      case LOW_NIBBLE_MASK -> into.immediate = bits | 0xF0;
      case HIGH_NIBBLE_MASK -> into.immediate = (bits << 4) | 0x0F;
      case U10 -> into.immediate = bits * 4;
      case S10 -> {
        into.ri = Reg.SP;
        into.immediate = (byte) bits * 4;
      }
      case RESOURCE_POINTER -> {
        into.ri = bits;
        into.immediate = 4;
      }
      case AT_RI, AT_RJ -> into.address(bits, Reg.ZERO, 0);
      case AT_R13_RJ -> into.address(Reg.AC, bits, 0);
      case AT_R14 -> into.address(Reg.FP, Reg.ZERO, (byte) bits * size);
      case AT_R15 -> into.address(Reg.SP, Reg.ZERO, bits * 4);
      case DIRECT -> into.address(Reg.ZERO, Reg.ZERO, bits * size);
      case LABEL9 -> into.displacement = 2 + (byte) bits * 2;
      case LABEL12 -> into.displacement = 2 + (bits << 21 >> 20);
      case POP_LOW -> into.registerList = bits;
      case POP_HIGH -> into.registerList = bits << 8;
      case PUSH_LOW -> into.registerList = Integer.reverse(bits) >>> 24;
      case PUSH_HIGH -> into.registerList = Integer.reverse(bits) >>> 16;
      default -> {}
    }
  }

  /** The operand's text; {@code extension} is what follows the first word of a long instruction. */
  String format(Instruction in, int pc, int extension, IntFunction<String> labels) {
    int bits = bits(in.word);
    return switch (this) {
      case RI, RS, RS_TARGET, PS, R13 -> Reg.name(in.ri);
      case RJ, RI_SOURCE, RS_SOURCE, PS_SOURCE -> Reg.name(in.rj);
      case U4,
          U4_PLUS_16,
          HIGH_NIBBLE,
          LOW_NIBBLE_MASK,
          HIGH_NIBBLE_MASK,
          U8,
          I8,
          RESOURCE_CHANNEL ->
          hex(bits);
      case U4_MINUS_16, S10 -> Integer.toString(in.immediate);
      case U10 -> hex(in.immediate);
      case I20, I32 -> hex(in.longConstant(extension));
      case AT_RI, AT_RJ, TARGET_RI -> "@r" + bits;
      case AT_R13_RJ -> "@(r13,r" + bits + ")";
      case AT_R14 -> "@(r14," + in.displacement + ")";
      case AT_R15 -> "@(r15," + hex(in.displacement) + ")";
      case DIRECT -> "@" + hex(in.displacement);
      case PUSHED -> "@-r15";
      case POPPED, R15_POINTER -> "@r15+";
      case R13_POINTER, RESOURCE_POINTER -> "@r" + in.ri + "+";
      case LABEL9, LABEL12 -> labels.apply(pc + in.displacement);
      case POP_LOW, POP_HIGH, PUSH_LOW, PUSH_HIGH -> list(in.registerList);
      case COPROCESSOR_COMMAND -> hex(bits) + "," + hex(extension >>> 8);
      case CRJ -> "cr" + ((extension >>> 4) & 15);
      case CRI -> "cr" + (extension & 15);
      case COPROCESSOR_RJ -> "r" + ((extension >>> 4) & 15);
      case COPROCESSOR_RI -> "r" + (extension & 15);
      case RETURN_POINTER -> "";
    };
  }

  static String hex(int value) {
    return "0x" + Integer.toHexString(value);
  }

  private int bits(int word) {
    return (word & mask) >>> Integer.numberOfTrailingZeros(mask);
  }

  private static String list(int registers) {
    List<String> names = new ArrayList<>();
    for (int rest = registers; rest != 0; rest &= rest - 1) {
      names.add(Reg.name(Integer.numberOfTrailingZeros(rest)));
    }
    return "(" + String.join(",", names) + ")";
  }
}
