package org.frsim.core.isa;

import static org.frsim.core.isa.Operand.AT_R13_RJ;
import static org.frsim.core.isa.Operand.AT_R14;
import static org.frsim.core.isa.Operand.AT_R15;
import static org.frsim.core.isa.Operand.AT_RI;
import static org.frsim.core.isa.Operand.AT_RJ;
import static org.frsim.core.isa.Operand.COPROCESSOR_COMMAND;
import static org.frsim.core.isa.Operand.COPROCESSOR_RI;
import static org.frsim.core.isa.Operand.COPROCESSOR_RJ;
import static org.frsim.core.isa.Operand.CRI;
import static org.frsim.core.isa.Operand.CRJ;
import static org.frsim.core.isa.Operand.DIRECT;
import static org.frsim.core.isa.Operand.HIGH_NIBBLE;
import static org.frsim.core.isa.Operand.HIGH_NIBBLE_MASK;
import static org.frsim.core.isa.Operand.I20;
import static org.frsim.core.isa.Operand.I32;
import static org.frsim.core.isa.Operand.I8;
import static org.frsim.core.isa.Operand.LABEL12;
import static org.frsim.core.isa.Operand.LABEL9;
import static org.frsim.core.isa.Operand.LOW_NIBBLE_MASK;
import static org.frsim.core.isa.Operand.POPPED;
import static org.frsim.core.isa.Operand.POP_HIGH;
import static org.frsim.core.isa.Operand.POP_LOW;
import static org.frsim.core.isa.Operand.PS;
import static org.frsim.core.isa.Operand.PS_SOURCE;
import static org.frsim.core.isa.Operand.PUSHED;
import static org.frsim.core.isa.Operand.PUSH_HIGH;
import static org.frsim.core.isa.Operand.PUSH_LOW;
import static org.frsim.core.isa.Operand.R13;
import static org.frsim.core.isa.Operand.R13_POINTER;
import static org.frsim.core.isa.Operand.R15_POINTER;
import static org.frsim.core.isa.Operand.RESOURCE_CHANNEL;
import static org.frsim.core.isa.Operand.RESOURCE_POINTER;
import static org.frsim.core.isa.Operand.RETURN_POINTER;
import static org.frsim.core.isa.Operand.RI;
import static org.frsim.core.isa.Operand.RI_SOURCE;
import static org.frsim.core.isa.Operand.RJ;
import static org.frsim.core.isa.Operand.RS;
import static org.frsim.core.isa.Operand.RS_SOURCE;
import static org.frsim.core.isa.Operand.RS_TARGET;
import static org.frsim.core.isa.Operand.S10;
import static org.frsim.core.isa.Operand.TARGET_RI;
import static org.frsim.core.isa.Operand.U10;
import static org.frsim.core.isa.Operand.U4;
import static org.frsim.core.isa.Operand.U4_MINUS_16;
import static org.frsim.core.isa.Operand.U4_PLUS_16;
import static org.frsim.core.isa.Operand.U8;
import static org.frsim.core.isa.Operation.ADD;
import static org.frsim.core.isa.Operation.ADD_CARRY;
import static org.frsim.core.isa.Operation.ADD_NO_FLAGS;
import static org.frsim.core.isa.Operation.AND;
import static org.frsim.core.isa.Operation.AND_CCR;
import static org.frsim.core.isa.Operation.AND_MEMORY;
import static org.frsim.core.isa.Operation.BRANCH;
import static org.frsim.core.isa.Operation.CALL;
import static org.frsim.core.isa.Operation.CALL_INDIRECT;
import static org.frsim.core.isa.Operation.COMPARE;
import static org.frsim.core.isa.Operation.COPROCESSOR;
import static org.frsim.core.isa.Operation.COPY_FROM_DIRECT;
import static org.frsim.core.isa.Operation.COPY_TO_DIRECT;
import static org.frsim.core.isa.Operation.DIV0S;
import static org.frsim.core.isa.Operation.DIV0U;
import static org.frsim.core.isa.Operation.DIV1;
import static org.frsim.core.isa.Operation.DIV2;
import static org.frsim.core.isa.Operation.DIV3;
import static org.frsim.core.isa.Operation.DIV4S;
import static org.frsim.core.isa.Operation.ENTER;
import static org.frsim.core.isa.Operation.EOR;
import static org.frsim.core.isa.Operation.EOR_MEMORY;
import static org.frsim.core.isa.Operation.EXCHANGE;
import static org.frsim.core.isa.Operation.EXTEND_SIGNED;
import static org.frsim.core.isa.Operation.EXTEND_UNSIGNED;
import static org.frsim.core.isa.Operation.INT;
import static org.frsim.core.isa.Operation.INTE;
import static org.frsim.core.isa.Operation.JUMP;
import static org.frsim.core.isa.Operation.LEAVE;
import static org.frsim.core.isa.Operation.LOAD;
import static org.frsim.core.isa.Operation.MOVE;
import static org.frsim.core.isa.Operation.MOVE_LONG;
import static org.frsim.core.isa.Operation.MULTIPLY;
import static org.frsim.core.isa.Operation.MULTIPLY_HALF;
import static org.frsim.core.isa.Operation.MULTIPLY_HALF_UNSIGNED;
import static org.frsim.core.isa.Operation.MULTIPLY_UNSIGNED;
import static org.frsim.core.isa.Operation.NOP;
import static org.frsim.core.isa.Operation.OR;
import static org.frsim.core.isa.Operation.OR_CCR;
import static org.frsim.core.isa.Operation.OR_MEMORY;
import static org.frsim.core.isa.Operation.POP;
import static org.frsim.core.isa.Operation.POP_MANY;
import static org.frsim.core.isa.Operation.PUSH;
import static org.frsim.core.isa.Operation.PUSH_DIRECT;
import static org.frsim.core.isa.Operation.PUSH_MANY;
import static org.frsim.core.isa.Operation.RETI;
import static org.frsim.core.isa.Operation.SET_ILM;
import static org.frsim.core.isa.Operation.SHIFT_LEFT;
import static org.frsim.core.isa.Operation.SHIFT_RIGHT;
import static org.frsim.core.isa.Operation.SHIFT_RIGHT_SIGNED;
import static org.frsim.core.isa.Operation.STORE;
import static org.frsim.core.isa.Operation.SUBTRACT;
import static org.frsim.core.isa.Operation.SUBTRACT_CARRY;
import static org.frsim.core.isa.Operation.SUBTRACT_NO_FLAGS;
import static org.frsim.core.isa.Operation.TEST_MEMORY;
import static org.frsim.core.isa.Operation.UNDEFINED;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Every instruction of the manual's Appendix E. The columns are the mnemonic, the encoding, the
 * operation, the data size in bytes, the cycles (with a, b, c and d at their minimum of 1), the
 * flags changed, and the operands in assembler order. LDM and STM cost one more cycle per register.
 */
final class InstructionTable {
  private static final List<Opcode> ROWS = new ArrayList<>();

  /** For each first word, its row. Row 0 is the undefined instruction. */
  private static final byte[] ROW_OF_WORD = new byte[1 << 16];

  static {
    row("*unknown*", 0xBE00, UNDEFINED, 4, 6, "");
    addArithmetic();
    addLogic();
    addLogicOnMemory();
    addMoves();
    addLoadsAndStores();
    addStack();
    addDirectAddressing();
    addJumps();
    addSystem();
    addBranches();
  }

  private InstructionTable() {}

  static Opcode lookUp(int word) {
    return ROWS.get(ROW_OF_WORD[word] & 0xFF);
  }

  /** The row of an instruction that the FR80 adds, in a word that is undefined before it. */
  static @Nullable Opcode lookUpFr80(int word) {
    return switch (word & 0xFFF0) {
      case 0x97C0 -> search("srch0", 0x97C0, Operation.SEARCH_ZERO);
      case 0x97D0 -> search("srch1", 0x97D0, Operation.SEARCH_ONE);
      case 0x97E0 -> search("srchc", 0x97E0, Operation.SEARCH_CHANGE);
      default -> null;
    };
  }

  private static Opcode search(String mnemonic, int pattern, Operation operation) {
    return new Opcode(mnemonic, pattern, operation, 4, 1, 0, Condition.RA, List.of(RI));
  }

  private static void addArithmetic() {
    row("add", 0xA600, ADD, 4, 1, "NZVC", RJ, RI);
    row("add", 0xA400, ADD, 4, 1, "NZVC", U4, RI);
    row("add2", 0xA500, ADD, 4, 1, "NZVC", U4_MINUS_16, RI);
    row("addc", 0xA700, ADD_CARRY, 4, 1, "NZVC", RJ, RI);
    row("addn", 0xA200, ADD_NO_FLAGS, 4, 1, "", RJ, RI);
    row("addn", 0xA000, ADD_NO_FLAGS, 4, 1, "", U4, RI);
    row("addn2", 0xA100, ADD_NO_FLAGS, 4, 1, "", U4_MINUS_16, RI);
    row("addsp", 0xA300, ADD_NO_FLAGS, 4, 1, "", S10);
    row("sub", 0xAC00, SUBTRACT, 4, 1, "NZVC", RJ, RI);
    row("subc", 0xAD00, SUBTRACT_CARRY, 4, 1, "NZVC", RJ, RI);
    row("subn", 0xAE00, SUBTRACT_NO_FLAGS, 4, 1, "", RJ, RI);
    row("cmp", 0xAA00, COMPARE, 4, 1, "NZVC", RJ, RI);
    row("cmp", 0xA800, COMPARE, 4, 1, "NZVC", U4, RI);
    row("cmp2", 0xA900, COMPARE, 4, 1, "NZVC", U4_MINUS_16, RI);
    row("mul", 0xAF00, MULTIPLY, 4, 5, "NZV", RJ, RI);
    row("mulu", 0xAB00, MULTIPLY_UNSIGNED, 4, 5, "NZV", RJ, RI);
    row("mulh", 0xBF00, MULTIPLY_HALF, 4, 3, "NZ", RJ, RI);
    row("muluh", 0xBB00, MULTIPLY_HALF_UNSIGNED, 4, 3, "NZ", RJ, RI);
    row("div0s", 0x9740, DIV0S, 4, 1, "", RI_SOURCE);
    row("div0u", 0x9750, DIV0U, 4, 1, "", RI_SOURCE);
    row("div1", 0x9760, DIV1, 4, 1, "ZC", RI_SOURCE);
    row("div2", 0x9770, DIV2, 4, 1, "ZC", RI_SOURCE);
    row("div3", 0x9F60, DIV3, 4, 1, "");
    row("div4s", 0x9F70, DIV4S, 4, 1, "");
  }

  private static void addLogic() {
    row("and", 0x8200, AND, 4, 1, "NZ", RJ, RI);
    row("or", 0x9200, OR, 4, 1, "NZ", RJ, RI);
    row("eor", 0x9A00, EOR, 4, 1, "NZ", RJ, RI);
    row("lsl", 0xB600, SHIFT_LEFT, 4, 1, "NZC", RJ, RI);
    row("lsl", 0xB400, SHIFT_LEFT, 4, 1, "NZC", U4, RI);
    row("lsl2", 0xB500, SHIFT_LEFT, 4, 1, "NZC", U4_PLUS_16, RI);
    row("lsr", 0xB200, SHIFT_RIGHT, 4, 1, "NZC", RJ, RI);
    row("lsr", 0xB000, SHIFT_RIGHT, 4, 1, "NZC", U4, RI);
    row("lsr2", 0xB100, SHIFT_RIGHT, 4, 1, "NZC", U4_PLUS_16, RI);
    row("asr", 0xBA00, SHIFT_RIGHT_SIGNED, 4, 1, "NZC", RJ, RI);
    row("asr", 0xB800, SHIFT_RIGHT_SIGNED, 4, 1, "NZC", U4, RI);
    row("asr2", 0xB900, SHIFT_RIGHT_SIGNED, 4, 1, "NZC", U4_PLUS_16, RI);
    row("extsb", 0x9780, EXTEND_SIGNED, 1, 1, "", RI);
    row("extub", 0x9790, EXTEND_UNSIGNED, 1, 1, "", RI);
    row("extsh", 0x97A0, EXTEND_SIGNED, 2, 1, "", RI);
    row("extuh", 0x97B0, EXTEND_UNSIGNED, 2, 1, "", RI);
  }

  private static void addLogicOnMemory() {
    row("and", 0x8400, AND_MEMORY, 4, 3, "NZ", RJ, AT_RI);
    row("andh", 0x8500, AND_MEMORY, 2, 3, "NZ", RJ, AT_RI);
    row("andb", 0x8600, AND_MEMORY, 1, 3, "NZ", RJ, AT_RI);
    row("or", 0x9400, OR_MEMORY, 4, 3, "NZ", RJ, AT_RI);
    row("orh", 0x9500, OR_MEMORY, 2, 3, "NZ", RJ, AT_RI);
    row("orb", 0x9600, OR_MEMORY, 1, 3, "NZ", RJ, AT_RI);
    row("eor", 0x9C00, EOR_MEMORY, 4, 3, "NZ", RJ, AT_RI);
    row("eorh", 0x9D00, EOR_MEMORY, 2, 3, "NZ", RJ, AT_RI);
    row("eorb", 0x9E00, EOR_MEMORY, 1, 3, "NZ", RJ, AT_RI);
    row("bandl", 0x8000, AND_MEMORY, 1, 3, "", LOW_NIBBLE_MASK, AT_RI);
    row("bandh", 0x8100, AND_MEMORY, 1, 3, "", HIGH_NIBBLE_MASK, AT_RI);
    row("borl", 0x9000, OR_MEMORY, 1, 3, "", U4, AT_RI);
    row("borh", 0x9100, OR_MEMORY, 1, 3, "", HIGH_NIBBLE, AT_RI);
    row("beorl", 0x9800, EOR_MEMORY, 1, 3, "", U4, AT_RI);
    row("beorh", 0x9900, EOR_MEMORY, 1, 3, "", HIGH_NIBBLE, AT_RI);
    row("btstl", 0x8800, TEST_MEMORY, 1, 3, "NZ", U4, AT_RI);
    row("btsth", 0x8900, TEST_MEMORY, 1, 3, "NZ", HIGH_NIBBLE, AT_RI);
    row("xchb", 0x8A00, EXCHANGE, 1, 2, "", AT_RJ, RI);
  }

  private static void addMoves() {
    row("ldi:8", 0xC000, MOVE, 4, 1, "", I8, RI);
    row("ldi:20", 0x9B00, MOVE_LONG, 4, 2, "", I20, RI);
    row("ldi:32", 0x9F80, MOVE_LONG, 4, 3, "", I32, RI);
    row("mov", 0x8B00, MOVE, 4, 1, "", RJ, RI);
    row("mov", 0xB700, MOVE, 4, 1, "", RS_SOURCE, RI);
    row("mov", 0xB300, MOVE, 4, 1, "", RI_SOURCE, RS_TARGET);
    row("mov", 0x1710, MOVE, 4, 1, "", PS_SOURCE, RI);
    row("mov", 0x0710, MOVE, 4, 1, "NZVC", RI_SOURCE, PS);
  }

  private static void addLoadsAndStores() {
    row("ld", 0x0400, LOAD, 4, 1, "", AT_RJ, RI);
    row("ld", 0x0000, LOAD, 4, 1, "", AT_R13_RJ, RI);
    row("ld", 0x2000, LOAD, 4, 1, "", AT_R14, RI);
    row("ld", 0x0300, LOAD, 4, 1, "", AT_R15, RI);
    row("lduh", 0x0500, LOAD, 2, 1, "", AT_RJ, RI);
    row("lduh", 0x0100, LOAD, 2, 1, "", AT_R13_RJ, RI);
    row("lduh", 0x4000, LOAD, 2, 1, "", AT_R14, RI);
    row("ldub", 0x0600, LOAD, 1, 1, "", AT_RJ, RI);
    row("ldub", 0x0200, LOAD, 1, 1, "", AT_R13_RJ, RI);
    row("ldub", 0x6000, LOAD, 1, 1, "", AT_R14, RI);
    row("st", 0x1400, STORE, 4, 1, "", RI, AT_RJ);
    row("st", 0x1000, STORE, 4, 1, "", RI, AT_R13_RJ);
    row("st", 0x3000, STORE, 4, 1, "", RI, AT_R14);
    row("st", 0x1300, STORE, 4, 1, "", RI, AT_R15);
    row("sth", 0x1500, STORE, 2, 1, "", RI, AT_RJ);
    row("sth", 0x1100, STORE, 2, 1, "", RI, AT_R13_RJ);
    row("sth", 0x5000, STORE, 2, 1, "", RI, AT_R14);
    row("stb", 0x1600, STORE, 1, 1, "", RI, AT_RJ);
    row("stb", 0x1200, STORE, 1, 1, "", RI, AT_R13_RJ);
    row("stb", 0x7000, STORE, 1, 1, "", RI, AT_R14);
  }

  private static void addStack() {
    row("ld", 0x0700, POP, 4, 1, "", POPPED, RI);
    row("ld", 0x0780, POP, 4, 1, "", POPPED, RS);
    row("ld", 0x0790, POP, 4, 3, "NZVC", POPPED, PS);
    row("st", 0x1700, PUSH, 4, 1, "", RI, PUSHED);
    row("st", 0x1780, PUSH, 4, 1, "", RS, PUSHED);
    row("st", 0x1790, PUSH, 4, 1, "", PS, PUSHED);
    row("ldm0", 0x8C00, POP_MANY, 4, 1, "", POP_LOW);
    row("ldm1", 0x8D00, POP_MANY, 4, 1, "", POP_HIGH);
    row("stm0", 0x8E00, PUSH_MANY, 4, 1, "", PUSH_LOW);
    row("stm1", 0x8F00, PUSH_MANY, 4, 1, "", PUSH_HIGH);
    row("enter", 0x0F00, ENTER, 4, 2, "", U10);
    row("leave", 0x9F90, LEAVE, 4, 1, "");
  }

  private static void addDirectAddressing() {
    row("dmov", 0x0800, LOAD, 4, 1, "", DIRECT, R13);
    row("dmovh", 0x0900, LOAD, 2, 1, "", DIRECT, R13);
    row("dmovb", 0x0A00, LOAD, 1, 1, "", DIRECT, R13);
    row("dmov", 0x1800, STORE, 4, 1, "", R13, DIRECT);
    row("dmovh", 0x1900, STORE, 2, 1, "", R13, DIRECT);
    row("dmovb", 0x1A00, STORE, 1, 1, "", R13, DIRECT);
    row("dmov", 0x0C00, COPY_FROM_DIRECT, 4, 2, "", DIRECT, R13_POINTER);
    row("dmovh", 0x0D00, COPY_FROM_DIRECT, 2, 2, "", DIRECT, R13_POINTER);
    row("dmovb", 0x0E00, COPY_FROM_DIRECT, 1, 2, "", DIRECT, R13_POINTER);
    row("dmov", 0x1C00, COPY_TO_DIRECT, 4, 2, "", R13_POINTER, DIRECT);
    row("dmovh", 0x1D00, COPY_TO_DIRECT, 2, 2, "", R13_POINTER, DIRECT);
    row("dmovb", 0x1E00, COPY_TO_DIRECT, 1, 2, "", R13_POINTER, DIRECT);
    row("dmov", 0x0B00, PUSH_DIRECT, 4, 2, "", DIRECT, PUSHED);
    row("dmov", 0x1B00, COPY_TO_DIRECT, 4, 2, "", R15_POINTER, DIRECT);
  }

  private static void addJumps() {
    row("jmp", 0x9700, JUMP, 4, 2, "", TARGET_RI);
    row("jmp:d", 0x9F00, JUMP, 4, 1, "", TARGET_RI);
    row("ret", 0x9720, JUMP, 4, 2, "", RETURN_POINTER);
    row("ret:d", 0x9F20, JUMP, 4, 1, "", RETURN_POINTER);
    row("call", 0xD000, CALL, 4, 2, "", LABEL12);
    row("call:d", 0xD800, CALL, 4, 1, "", LABEL12);
    row("call", 0x9710, CALL_INDIRECT, 4, 2, "", TARGET_RI);
    row("call:d", 0x9F10, CALL_INDIRECT, 4, 1, "", TARGET_RI);
  }

  private static void addSystem() {
    row("nop", 0x9FA0, NOP, 4, 1, "");
    row("andccr", 0x8300, AND_CCR, 4, 1, "NZVC", U8);
    row("orccr", 0x9300, OR_CCR, 4, 1, "NZVC", U8);
    row("stilm", 0x8700, SET_ILM, 4, 1, "", U8);
    row("int", 0x1F00, INT, 4, 6, "", U8);
    row("inte", 0x9F30, INTE, 4, 6, "");
    row("reti", 0x9730, RETI, 4, 4, "NZVC");
    row("ldres", 0xBC00, ADD_NO_FLAGS, 4, 1, "", RESOURCE_POINTER, RESOURCE_CHANNEL);
    row("stres", 0xBD00, ADD_NO_FLAGS, 4, 1, "", RESOURCE_CHANNEL, RESOURCE_POINTER);
    row("copop", 0x9FC0, COPROCESSOR, 4, 6, "", COPROCESSOR_COMMAND, CRJ, CRI);
    row("copld", 0x9FD0, COPROCESSOR, 4, 6, "", COPROCESSOR_COMMAND, COPROCESSOR_RJ, CRI);
    row("copst", 0x9FE0, COPROCESSOR, 4, 6, "", COPROCESSOR_COMMAND, CRJ, COPROCESSOR_RI);
    row("copsv", 0x9FF0, COPROCESSOR, 4, 6, "", COPROCESSOR_COMMAND, CRJ, COPROCESSOR_RI);
  }

  private static void addBranches() {
    int pattern = 0xE000;
    for (Condition condition : Condition.values()) {
      String name = "b" + condition.name().toLowerCase(Locale.ROOT);
      add(new Opcode(name, pattern, BRANCH, 4, 1, 0, condition, List.of(LABEL9)));
      add(new Opcode(name + ":d", pattern + 0x1000, BRANCH, 4, 1, 0, condition, List.of(LABEL9)));
      pattern += 0x100;
    }
  }

  private static void row(
      String mnemonic,
      int pattern,
      Operation operation,
      int size,
      int cycles,
      String flags,
      Operand... operands) {
    int changed = 0;
    for (int i = 0; i < flags.length(); i++) {
      changed |= 1 << "CVZN".indexOf(flags.charAt(i));
    }
    add(
        new Opcode(
            mnemonic, pattern, operation, size, cycles, changed, Condition.RA, List.of(operands)));
  }

  /** Operands fill the low bits of a word without gaps, so a row covers a run of words. */
  private static void add(Opcode opcode) {
    int first = opcode.pattern();
    int count = opcode.operandBits() + 1;
    ROW_OF_WORD[first] = (byte) ROWS.size();
    for (int done = 1; done < count; done *= 2) {
      System.arraycopy(ROW_OF_WORD, first, ROW_OF_WORD, first + done, done);
    }
    ROWS.add(opcode);
  }
}
