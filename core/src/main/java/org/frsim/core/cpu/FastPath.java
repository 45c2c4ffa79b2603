package org.frsim.core.cpu;

import static org.frsim.core.cpu.DataPath.wordAt;
import static org.frsim.core.cpu.PackedInstructions.constant;
import static org.frsim.core.cpu.PackedInstructions.first;
import static org.frsim.core.cpu.PackedInstructions.kind;
import static org.frsim.core.cpu.PackedInstructions.second;
import static org.frsim.core.cpu.PackedInstructions.size;
import static org.frsim.core.cpu.PackedInstructions.target;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Lanes;
import org.frsim.core.bus.PageTables;
import org.frsim.core.isa.Reg;

/**
 * Interprets the commonest instructions, as long as they access only plain memory and no probe
 * needs to see them. It stops before anything else, which the {@link Interpreter} then runs. Apart
 * from branches, each of them takes one cycle per half-word, so cycles are counted from the
 * distance that the PC moves.
 */
final class FastPath {
  private static final int PAGE_BYTES = 1 << Bus.PAGE_BITS;

  private final Cpu cpu;
  private final DataPath memory;
  private final Arithmetic arithmetic;

  FastPath(Cpu cpu, DataPath memory, Arithmetic arithmetic) {
    this.cpu = cpu;
    this.memory = memory;
    this.arithmetic = arithmetic;
  }

  /**
   * Starts outside a delay slot, and runs at most this many half-words. Returns true if it got to
   * the end of a branch and its slot.
   */
  boolean runBlock(int halfWords) {
    int offset = memory.codeOffset(cpu.pc);
    return offset != PageTables.SLOW
        && memory.sampler == null
        && runBlockAt(offset, Math.min(halfWords, cpu.cycleLimit - cpu.cycles));
  }

  /** Runs block after block, up to the first instruction that it cannot do or the cycle limit. */
  void runBlocks() {
    Cpu cpu = this.cpu;
    int page = -1;
    int offset = PageTables.SLOW;
    do {
      if (cpu.pc >>> Bus.PAGE_BITS != page) {
        page = cpu.pc >>> Bus.PAGE_BITS;
        offset = memory.codeOffset(cpu.pc);
      }
    } while (offset != PageTables.SLOW
        && runBlockAt(offset, cpu.cycleLimit - cpu.cycles)
        && cpu.cycles < cpu.cycleLimit);
  }

  private boolean runBlockAt(int offset, long halfWords) {
    Cpu cpu = this.cpu;
    int start = cpu.pc;
    int leftInPage = (PAGE_BYTES - (start & (PAGE_BYTES - 1))) >> 1;
    int end = start + 2 * (int) Math.min(halfWords, leftInPage);
    int pc = runStraight(start, end, offset);
    int packed =
        pc == end
            ? PackedInstructions.OTHER
            : PackedInstructions.of(wordAt(memory.words, offset, pc));
    int kind = kind(packed);
    int target = pc + 2 * constant(packed);
    boolean taken = true;
    if (kind == PackedInstructions.BRANCH) {
      taken = PackedInstructions.holds(packed, cpu.flags);
    } else if (kind == PackedInstructions.JUMP || kind == PackedInstructions.CALL) {
      target = kind == PackedInstructions.JUMP ? cpu.r[first(packed)] & ~1 : target;
      if (target(packed) == Reg.RP) {
        cpu.r[Reg.RP] = pc + 2 * size(packed);
      }
    } else {
      retire(start, pc, pc);
      return false;
    }
    pc += 2;
    if (!PackedInstructions.isDelayed(packed)) {
      cpu.cycles += taken ? 1 : 0;
    } else if (pc != end && runStraight(pc, pc + 2, offset) != pc) {
      pc += 2;
    } else {
      cpu.enterDelaySlot(taken, target);
      retire(start, pc, pc);
      return false;
    }
    retire(start, pc, taken ? target : pc);
    return true;
  }

  private void retire(int start, int end, int next) {
    Cpu cpu = this.cpu;
    int halfWords = (end - start) >> 1;
    cpu.cycles += halfWords;
    cpu.instructions += halfWords;
    cpu.pc = next;
  }

  /**
   * Runs up to the end, a branch, or an instruction that it cannot do, and returns that address.
   */
  private int runStraight(int start, int end, int offset) {
    int[] r = cpu.r;
    int[] words = memory.words;
    int pc = start;
    while (pc != end) {
      int word = wordAt(words, offset, pc);
      int packed = PackedInstructions.of(word);
      int kind = kind(packed);
      int target = target(packed);
      int source = r[second(packed)] + constant(packed);
      int sum = r[first(packed)] + source;
      if (kind == PackedInstructions.SUM) {
        r[target] = sum;
      } else if (kind >= PackedInstructions.BRANCH) {
        break;
      } else if (kind == PackedInstructions.LOAD || kind == PackedInstructions.POP) {
        int index = Bus.fastIndex(memory.readTable, sum);
        if (index < 0) {
          break;
        }
        if (kind == PackedInstructions.POP) {
          r[Reg.SP] = sum + 4;
        }
        r[target] = Lanes.extract(words[index], sum, size(packed));
      } else if (kind == PackedInstructions.COMPARE) {
        cpu.flags = Alu.subtractFlags(r[target], source, 0);
      } else if (kind == PackedInstructions.STORE || kind == PackedInstructions.PUSH) {
        int index = Bus.fastIndex(memory.writeTable, sum);
        if (index < 0) {
          break;
        }
        words[index] = Lanes.insert(words[index], sum, size(packed), r[target]);
        if (kind == PackedInstructions.PUSH) {
          r[Reg.SP] = sum;
        }
      } else if (kind == PackedInstructions.ARITHMETIC) {
        arithmetic.execute(PackedInstructions.operation(packed), target, source, size(packed));
      } else if (kind == PackedInstructions.MOVE_LONG) {
        int rest = size(packed);
        if (end - pc <= rest) {
          break;
        }
        int high = rest == 2 ? source : wordAt(words, offset, pc + 2);
        pc += rest;
        r[target] = (high << 16) | wordAt(words, offset, pc);
        cpu.instructions -= rest >> 1;
      } else {
        PackedInstructions.learn(word);
        continue;
      }
      pc += 2;
    }
    return pc;
  }
}
