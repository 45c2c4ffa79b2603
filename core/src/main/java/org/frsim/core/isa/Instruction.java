package org.frsim.core.isa;

import org.jspecify.annotations.Nullable;

/** A first word, decoded. Registers are {@link Reg} numbers; an unused one is {@link Reg#ZERO}. */
public final class Instruction {
  public static final int NOP_WORD = 0x9FA0;

  /**
   * Filled lazily, as each word is first decoded. Threads may race here, which final fields make
   * harmless.
   */
  private static final @Nullable Instruction[] DECODED = new Instruction[1 << 16];

  public final int word;
  public final Operation operation;

  /** In bytes: 2, 4 or 6. */
  public final int length;

  /** The data size in bytes. */
  public final int size;

  /** With no waits. A conditional branch with no delay slot costs one more when taken. */
  public final int cycles;

  /** The bits of NZVC that it changes. */
  public final int flagsChanged;

  public final boolean isDelayed;

  /** Whether it is allowed in a delay slot (core manual 4.6.2.3). */
  public final boolean fitsDelaySlot;

  /** A branch with no delay slot, or an instruction that enters or leaves a handler. */
  public final boolean endsBlock;

  /** All zeros or all ones, as in memory that was never written. */
  public final boolean isBlank;

  public final Condition condition;

  /** The condition's {@link Condition#truthTable}. */
  public final int truthTable;

  /** The register written, stored or jumped through. */
  public final int ri;

  /** The source operand is {@code rj + immediate}. */
  public final int rj;

  public final int immediate;

  /** The address is {@code base + index + displacement}. */
  public final int base;

  public final int index;

  /** For a relative branch, the target's distance from the branch itself. */
  public final int displacement;

  /** For LDM and STM: bit n stands for Rn. */
  public final int registerList;

  final Opcode opcode;

  /** The operands while they are being decoded. */
  static final class Fields {
    int ri = Reg.ZERO;
    int rj = Reg.ZERO;
    int immediate;
    int base = Reg.ZERO;
    int index = Reg.ZERO;
    int displacement;
    int registerList;

    void address(int baseRegister, int indexRegister, int offset) {
      base = baseRegister;
      index = indexRegister;
      displacement = offset;
    }
  }

  private Instruction(int word, Opcode opcode) {
    this.word = word;
    this.opcode = opcode;
    size = opcode.size();
    Fields fields = new Fields();
    for (Operand operand : opcode.operands()) {
      operand.decode(word, fields, size);
    }
    ri = fields.ri;
    rj = fields.rj;
    immediate = fields.immediate;
    base = fields.base;
    index = fields.index;
    displacement = fields.displacement;
    registerList = fields.registerList;
    operation =
        Reg.isSystem(ri) || Reg.isSystem(rj)
            ? onSystemRegister(opcode.operation())
            : opcode.operation();
    length = opcode.length();
    cycles = opcode.cycles() + Integer.bitCount(registerList);
    flagsChanged = opcode.flags();
    isDelayed = opcode.isDelayed();
    condition = opcode.condition();
    truthTable = condition.truthTable();
    endsBlock = (operation.isBranch() && !isDelayed) || operation.isException();
    isBlank = word == 0 || word == 0xFFFF;
    fitsDelaySlot = cycles == 1 && !operation.isBranch();
  }

  public static Instruction decode(int word) {
    Instruction instruction = DECODED[word];
    return instruction != null ? instruction : decodeAndCache(word);
  }

  /** As {@link #decode}, with the instructions that the FR80 adds. */
  public static Instruction decodeForFr80(int word) {
    Opcode added = InstructionTable.lookUpFr80(word);
    return added == null ? decode(word) : new Instruction(word, added);
  }

  /** As GNU's tools write it, such as {@code bne:d}. */
  public String mnemonic() {
    return opcode.mnemonic();
  }

  /** The constant of LDI:20 or LDI:32, given the half-word or word that follows the first. */
  public int longConstant(int extension) {
    return (immediate << 16) | extension;
  }

  /** Whether its data accesses go through R15 or are a frame's set-up or tear-down. */
  public boolean accessesStack() {
    return switch (operation) {
      case PUSH, POP, PUSH_MANY, POP_MANY, ENTER, LEAVE, PUSH_DIRECT, PUSH_SYSTEM, POP_SYSTEM ->
          true;
      case COPY_TO_DIRECT -> ri == Reg.SP;
      default -> base == Reg.SP || operation.isException();
    };
  }

  /** How many data reads it makes. */
  public int loads() {
    return operation == Operation.POP_MANY ? Integer.bitCount(registerList) : operation.loads;
  }

  /** How many data writes it makes. */
  public int stores() {
    return operation == Operation.PUSH_MANY ? Integer.bitCount(registerList) : operation.stores;
  }

  /** The registers that it reads, as a mask of {@link Reg} numbers, leaving out the flags. */
  public int registersRead() {
    int own =
        switch (operation) {
          case MOVE, MOVE_LONG, MOVE_SYSTEM, LOAD -> 0;
          case POP, POP_SYSTEM, POP_MANY, PUSH_DIRECT, RETI -> 1 << Reg.SP;
          case PUSH, PUSH_SYSTEM -> (1 << ri) | (1 << Reg.SP);
          case PUSH_MANY -> registerList | (1 << Reg.SP);
          case ENTER -> (1 << Reg.FP) | (1 << Reg.SP);
          case LEAVE -> 1 << Reg.FP;
          case DIV0S, DIV3, DIV4S -> 1 << Reg.MDL;
          case DIV1, DIV2 -> (1 << Reg.MDH) | (1 << Reg.MDL);
          case NOP,
              SEARCH_ZERO,
              SEARCH_ONE,
              SEARCH_CHANGE,
              ADD,
              ADD_CARRY,
              SUBTRACT,
              SUBTRACT_CARRY,
              SUBTRACT_NO_FLAGS,
              AND,
              OR,
              EOR,
              SHIFT_LEFT,
              SHIFT_RIGHT,
              SHIFT_RIGHT_SIGNED,
              EXTEND_SIGNED,
              EXTEND_UNSIGNED,
              MULTIPLY,
              MULTIPLY_UNSIGNED,
              MULTIPLY_HALF,
              MULTIPLY_HALF_UNSIGNED,
              ADD_NO_FLAGS,
              COMPARE,
              DIV0U,
              STORE,
              COPY_FROM_DIRECT,
              COPY_TO_DIRECT,
              AND_MEMORY,
              OR_MEMORY,
              EOR_MEMORY,
              TEST_MEMORY,
              EXCHANGE,
              BRANCH,
              CALL,
              JUMP,
              CALL_INDIRECT,
              AND_CCR,
              OR_CCR,
              SET_ILM,
              INT,
              INTE,
              COPROCESSOR,
              UNDEFINED ->
              1 << ri;
        };
    return (own | (1 << rj) | (1 << base) | (1 << index)) & ((1 << Reg.COUNT) - 1);
  }

  /**
   * The registers that it writes, as a mask of {@link Reg} numbers, leaving out PC and the flags.
   */
  public int registersWritten() {
    int own =
        switch (operation) {
          case COMPARE, STORE, JUMP -> 0;
          case PUSH, PUSH_SYSTEM, PUSH_MANY, PUSH_DIRECT, RETI -> 1 << Reg.SP;
          case POP, POP_SYSTEM -> (1 << ri) | (1 << Reg.SP);
          case POP_MANY -> registerList | (1 << Reg.SP);
          case ENTER, LEAVE -> (1 << Reg.FP) | (1 << Reg.SP);
          case CALL, CALL_INDIRECT -> 1 << Reg.RP;
          case MULTIPLY, MULTIPLY_UNSIGNED, DIV1 -> (1 << Reg.MDH) | (1 << Reg.MDL);
          case MULTIPLY_HALF, MULTIPLY_HALF_UNSIGNED, DIV3, DIV4S -> 1 << Reg.MDL;
          case DIV0S, DIV0U, DIV2 -> 1 << Reg.MDH;
          case NOP,
              SEARCH_ZERO,
              SEARCH_ONE,
              SEARCH_CHANGE,
              ADD,
              ADD_CARRY,
              SUBTRACT,
              SUBTRACT_CARRY,
              SUBTRACT_NO_FLAGS,
              AND,
              OR,
              EOR,
              SHIFT_LEFT,
              SHIFT_RIGHT,
              SHIFT_RIGHT_SIGNED,
              EXTEND_SIGNED,
              EXTEND_UNSIGNED,
              MOVE,
              MOVE_LONG,
              ADD_NO_FLAGS,
              LOAD,
              COPY_FROM_DIRECT,
              COPY_TO_DIRECT,
              AND_MEMORY,
              OR_MEMORY,
              EOR_MEMORY,
              TEST_MEMORY,
              EXCHANGE,
              BRANCH,
              MOVE_SYSTEM,
              AND_CCR,
              OR_CCR,
              SET_ILM,
              INT,
              INTE,
              COPROCESSOR,
              UNDEFINED ->
              1 << ri;
        };
    return own & ((1 << Reg.COUNT) - 1);
  }

  private static Instruction decodeAndCache(int word) {
    Instruction instruction = new Instruction(word, InstructionTable.lookUp(word));
    DECODED[word] = instruction;
    return instruction;
  }

  private static Operation onSystemRegister(Operation plain) {
    return switch (plain) {
      case PUSH -> Operation.PUSH_SYSTEM;
      case POP -> Operation.POP_SYSTEM;
      case MOVE -> Operation.MOVE_SYSTEM;
      default -> throw plain.unhandled();
    };
  }
}
