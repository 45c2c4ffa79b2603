package org.frsim.core.cpu;

import java.util.List;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;

/**
 * Packs each instruction word into one int for the {@link FastPath}: a kind, three registers, a
 * size and a constant. Cold code misses the host's caches, so a compact table is quicker than
 * objects.
 */
@SuppressWarnings("EnumOrdinal") // A condition's ordinal is its encoding.
final class PackedInstructions {
  /** The word has not been packed yet. */
  static final int UNKNOWN = 0;

  /** {@code target = first + second + constant}: the moves, and additions that keep the flags. */
  static final int SUM = 1;

  /** A load or store from the address {@code first + second + constant}. */
  static final int LOAD = 2;

  static final int STORE = 3;
  static final int COMPARE = 4;
  static final int PUSH = 5;
  static final int POP = 6;

  /** The constant is the part in the first word, and the size is that of the rest. */
  static final int MOVE_LONG = 7;

  /** What {@link Arithmetic} does in one cycle. The operation stands in for the first register. */
  static final int ARITHMETIC = 8;

  /** The constant is the distance in half-words, and the condition stands in for the target. */
  static final int BRANCH = 9;

  /** To the first register, leaving the return address in the target unless that is no register. */
  static final int JUMP = 10;

  /** The constant is the distance in half-words. */
  static final int CALL = 11;

  /** Left to the {@link Interpreter}. */
  static final int OTHER = 12;

  private static final int CONSTANT_SHIFT = 21;

  /** The operations of kind {@link #ARITHMETIC}, which are packed as their index here. */
  private static final Operation[] OPERATIONS = {
    Operation.NOP,
    Operation.ADD,
    Operation.ADD_CARRY,
    Operation.SUBTRACT,
    Operation.SUBTRACT_CARRY,
    Operation.SUBTRACT_NO_FLAGS,
    Operation.AND,
    Operation.OR,
    Operation.EOR,
    Operation.SHIFT_LEFT,
    Operation.SHIFT_RIGHT,
    Operation.SHIFT_RIGHT_SIGNED,
    Operation.EXTEND_SIGNED,
    Operation.EXTEND_UNSIGNED,
    Operation.DIV0S,
    Operation.DIV0U,
    Operation.DIV1,
    Operation.DIV2,
    Operation.DIV3,
    Operation.DIV4S
  };

  private static final int[] TRUTH_TABLES = new int[16];

  /**
   * Filled lazily, as each word is first decoded. Threads may race here, but they write the same
   * numbers.
   */
  private static final int[] TABLE = new int[1 << 16];

  static {
    for (Condition condition : Condition.values()) {
      TRUTH_TABLES[condition.ordinal()] = condition.truthTable();
    }
  }

  private PackedInstructions() {}

  static int of(int word) {
    return TABLE[word & 0xFFFF];
  }

  static void learn(int word) {
    TABLE[word] = pack(Instruction.decode(word));
  }

  static int kind(int packed) {
    return packed & 15;
  }

  static int target(int packed) {
    return (packed >>> 4) & 31;
  }

  static int first(int packed) {
    return (packed >>> 9) & 31;
  }

  static int second(int packed) {
    return (packed >>> 14) & 31;
  }

  static int size(int packed) {
    return ((packed >>> 19) & 3) + 1;
  }

  static int constant(int packed) {
    return packed >> CONSTANT_SHIFT;
  }

  static Operation operation(int packed) {
    return OPERATIONS[first(packed)];
  }

  static boolean holds(int branch, int flags) {
    return ((TRUTH_TABLES[target(branch)] >>> flags) & 1) != 0;
  }

  /** A branch's size is the half-words that it takes together with its delay slot. */
  static boolean isDelayed(int branch) {
    return size(branch) == 2;
  }

  private static int pack(Instruction in) {
    if (in.isBlank || IdleLoops.isBranchToItself(in)) {
      return OTHER;
    }
    int span = in.isDelayed ? 2 : 1;
    return switch (in.operation) {
      case MOVE -> pack(SUM, in.ri, Reg.ZERO, in.rj, 1, in.immediate);
      case ADD_NO_FLAGS -> pack(SUM, in.ri, in.ri, in.rj, 1, in.immediate);
      case LOAD -> pack(LOAD, in.ri, in.base, in.index, in.size, in.displacement);
      case STORE -> pack(STORE, in.ri, in.base, in.index, in.size, in.displacement);
      case COMPARE -> pack(COMPARE, in.ri, Reg.ZERO, in.rj, 1, in.immediate);
      case PUSH -> pack(PUSH, in.ri, Reg.SP, Reg.ZERO, 4, -4);
      case POP -> pack(POP, in.ri, Reg.SP, Reg.ZERO, 4, 0);
      case MOVE_LONG -> pack(MOVE_LONG, in.ri, Reg.ZERO, Reg.ZERO, in.length - 2, in.immediate);
      case BRANCH ->
          pack(BRANCH, in.condition.ordinal(), Reg.ZERO, Reg.ZERO, span, in.displacement / 2);
      case JUMP -> pack(JUMP, Reg.ZERO, in.ri, Reg.ZERO, span, 0);
      case CALL_INDIRECT -> pack(JUMP, Reg.RP, in.ri, Reg.ZERO, span, 0);
      case CALL -> pack(CALL, Reg.RP, Reg.ZERO, Reg.ZERO, span, in.displacement / 2);
      default ->
          List.of(OPERATIONS).contains(in.operation)
              ? pack(
                  ARITHMETIC,
                  in.ri,
                  List.of(OPERATIONS).indexOf(in.operation),
                  in.rj,
                  in.size,
                  in.immediate)
              : OTHER;
    };
  }

  private static int pack(int kind, int target, int first, int second, int size, int constant) {
    int packed =
        kind
            | (target << 4)
            | (first << 9)
            | (second << 14)
            | ((size - 1) << 19)
            | (constant << CONSTANT_SHIFT);
    return constant(packed) == constant ? packed : OTHER;
  }
}
