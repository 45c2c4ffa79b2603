package org.frsim.core.cpu;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.GuestFault;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.RuleChecker;

/**
 * The reference implementation of each instruction, against which the JIT is tested. Every
 * instruction makes its accesses before it changes a register, so a fault leaves the registers as
 * they were.
 */
public final class Interpreter implements Engine {
  /** What the interpreter needs from the machine around it. */
  public interface Host {
    /** Ends the slice if an interrupt is now due, or step trace is on. */
    void modeChanged();

    void breakpointHit();
  }

  private final Cpu cpu;
  private final int[] r;
  private final DataPath memory;
  private final Exceptions exceptions;
  private final RuleChecker rules;
  private final Probes probes;
  private final Host host;
  private final Arithmetic arithmetic;
  private final FastPath fastPath;
  private final int[] popped = new int[8];

  public Interpreter(Cpu cpu, Bus bus, RuleChecker rules, Probes probes, Host host) {
    this.cpu = cpu;
    this.r = cpu.r;
    this.memory = new DataPath(cpu, bus);
    this.arithmetic = new Arithmetic(cpu);
    this.fastPath = new FastPath(cpu, memory, arithmetic);
    this.exceptions = new Exceptions(cpu, memory, rules, probes);
    this.rules = rules;
    this.probes = probes;
    this.host = host;
  }

  public DataPath dataPath() {
    return memory;
  }

  public Exceptions exceptions() {
    return exceptions;
  }

  @Override
  public void interruptLevelChanged() {
    host.modeChanged();
  }

  @Override
  public void run() {
    while (cpu.cycles < cpu.cycleLimit) {
      if (probes.isActive() || cpu.isStepTracing() || cpu.inDelaySlot || memory.timing() != null) {
        runBlock();
      } else {
        memory.refresh();
        fastPath.runBlocks();
        if (cpu.cycles < cpu.cycleLimit) {
          interpret(true);
        }
      }
    }
  }

  /**
   * Runs to the end of the next branch (with its delay slot) or exception instruction, or to the
   * end of the slice. Returns true in the first case.
   */
  public boolean runBlock() {
    memory.refresh();
    if (!probes.isActive() && !cpu.isStepTracing()) {
      return memory.timing() == null ? runBlockQuickly() : interpret(false);
    }
    while (cpu.cycles < cpu.cycleLimit) {
      if (runUnprobed() || (cpu.cycles < cpu.cycleLimit && stepWithProbes())) {
        return true;
      }
    }
    return false;
  }

  /** Runs one instruction, unless a breakpoint stops before it. */
  public void step() {
    if (probes.isActive() || cpu.isStepTracing()) {
      stepWithProbes();
    } else {
      memory.refresh();
      interpret(true);
    }
  }

  private boolean runBlockQuickly() {
    while (cpu.cycles < cpu.cycleLimit) {
      if ((!cpu.inDelaySlot && fastPath.runBlock(Integer.MAX_VALUE))
          || (cpu.cycles < cpu.cycleLimit && interpret(true))) {
        return true;
      }
    }
    return false;
  }

  /** Takes the fast path up to the next breakpoint. Returns true if it finished the block. */
  private boolean runUnprobed() {
    if (cpu.inDelaySlot || cpu.isStepTracing() || memory.timing() != null) {
      return false;
    }
    memory.refresh();
    int halfWords = probes.unprobedHalfWords(cpu.pc);
    return halfWords > 0 && fastPath.runBlock(halfWords);
  }

  private boolean stepWithProbes() {
    int pc = cpu.pc;
    if (probes.stopsHere()) {
      host.breakpointHit();
      return false;
    }
    if (cpu.pc != pc) {
      return false; // A breakpoint's hook moved the PC.
    }
    memory.refresh();
    Instruction in = memory.peekInstruction(pc);
    // An undefined instruction exception cancels the step trace trap (core manual 4.7.13).
    boolean faults = in.operation == Operation.UNDEFINED && !cpu.inDelaySlot;
    boolean traps = cpu.isStepTracing() && cpu.debugHandlerDepth == 0 && !faults;
    boolean taken = in.operation == Operation.BRANCH && !cpu.inDelaySlot && holds(in);
    boolean endsBlock = interpret(true);
    ExecutionCounts counts = probes.counts();
    if (counts != null) {
      counts.count(pc, taken);
    }
    Probes.Tracer tracer = probes.tracer();
    if (tracer != null) {
      tracer.executed(pc, in);
    }
    if (traps && !cpu.inDelaySlot) {
      exceptions.stepTrace();
      return true;
    }
    return endsBlock;
  }

  /** Runs a block, or just one instruction. */
  private boolean interpret(boolean single) {
    Timing timing = memory.timing();
    boolean endsBlock;
    do {
      int pc = cpu.pc;
      Instruction in = Instruction.decode(memory.fetch(pc));
      int word = in.word;
      if (in.operation == Operation.UNDEFINED) {
        in = cpu.model().decode(word);
      }
      boolean isSlot = cpu.inDelaySlot;
      if (isSlot ? !in.fitsDelaySlot : in.isBlank) {
        in = checkPlacement(in, pc);
      }
      int next = execute(in, pc);
      cpu.pc = isSlot ? leaveDelaySlot(word, pc, next) : next;
      cpu.cycles += in.cycles;
      cpu.instructions++;
      if (timing != null) {
        cpu.cycles += timing.retired(pc, word);
      }
      endsBlock = isSlot || in.endsBlock;
    } while (!endsBlock && !single && cpu.cycles < cpu.cycleLimit);
    return endsBlock;
  }

  /**
   * Returns the next PC. The commonest operations are tried in turn, which is quicker than a
   * switch.
   */
  private int execute(Instruction in, int pc) {
    Operation operation = in.operation;
    if (operation == Operation.MOVE) {
      r[in.ri] = source(in);
    } else if (operation == Operation.ADD_NO_FLAGS) {
      r[in.ri] += source(in);
    } else if (operation == Operation.LOAD) {
      r[in.ri] = memory.load(address(in), in.size);
    } else if (operation == Operation.BRANCH) {
      return branch(in, pc, holds(in), pc + in.displacement);
    } else if (operation == Operation.COMPARE) {
      cpu.flags = Alu.subtractFlags(r[in.ri], source(in), 0);
    } else if (operation == Operation.STORE) {
      memory.store(address(in), in.size, r[in.ri]);
    } else if (operation == Operation.MOVE_LONG) {
      r[in.ri] = in.longConstant(extension(in, pc));
      return pc + in.length;
    } else {
      return executeRarer(in, pc);
    }
    return pc + 2;
  }

  private int executeRarer(Instruction in, int pc) {
    int next = pc + in.length;
    return switch (in.operation.group) {
      case ARITHMETIC, DIVISION -> {
        arithmetic.execute(in.operation, in.ri, source(in), in.size);
        yield next;
      }
      case BRANCH -> jumpOrCall(in, pc);
      case STACK -> {
        useStack(in);
        yield next;
      }
      case READ_MODIFY_WRITE -> {
        modifyMemory(in, source(in));
        yield next;
      }
      case TRANSFER -> {
        copyDirect(in);
        yield next;
      }
      case MODE -> {
        changeMode(in);
        host.modeChanged();
        yield next;
      }
      case EXCEPTION -> {
        int target = exceptions.execute(in, next);
        host.modeChanged();
        yield target;
      }
    };
  }

  /** Returns the next PC. */
  private int jumpOrCall(Instruction in, int pc) {
    int target =
        switch (in.operation) {
          case JUMP, CALL_INDIRECT -> r[in.ri] & ~1;
          case CALL -> pc + in.displacement;
          default -> throw in.operation.unhandled();
        };
    if (in.operation != Operation.JUMP) {
      r[Reg.RP] = pc + (in.isDelayed ? 4 : 2);
    }
    return branch(in, pc, true, target);
  }

  private int source(Instruction in) {
    return r[in.rj] + in.immediate;
  }

  /**
   * Checks an instruction that may not be valid where it is, and returns what to run in its place.
   */
  private Instruction checkPlacement(Instruction in, int pc) {
    if (cpu.inDelaySlot) {
      rules.broken(CoreRule.DELAY_SLOT, "core manual 4.6.2.3", in.mnemonic() + " in a delay slot");
      // An undefined instruction does nothing here. Branches and traps are treated alike: our
      // choice.
      boolean ignored = in.operation.isBranch() || in.operation.isException();
      return ignored ? Instruction.decode(Instruction.NOP_WORD) : in;
    }
    // All zeros and all ones are valid instructions, but a run of them means a wild jump, so report
    // it now.
    if (memory.isFilledWith(pc, in.word)) {
      throw new GuestFault("execution reached " + (in.word == 0 ? "empty" : "erased") + " memory");
    }
    return in;
  }

  /** Returns the next PC. */
  private int leaveDelaySlot(int word, int pc, int next) {
    int target = cpu.delayedBranchTaken ? cpu.delayedTarget : next;
    cpu.leaveDelaySlot();
    if (target == pc - 2
        && word == Instruction.NOP_WORD
        && IdleLoops.isBranchToItself(memory.peekInstruction(target))) {
      closeIdleLoop(2);
    }
    return target;
  }

  private int address(Instruction in) {
    return r[in.base] + r[in.index] + in.displacement;
  }

  private int extension(Instruction in, int pc) {
    int first = memory.fetch(pc + 2);
    return in.length == 4 ? first : (first << 16) | memory.fetch(pc + 4);
  }

  private boolean holds(Instruction in) {
    return ((in.truthTable >>> cpu.flags) & 1) != 0;
  }

  /** Returns the next PC. */
  private int branch(Instruction in, int pc, boolean taken, int target) {
    if (in.isDelayed) {
      cpu.enterDelaySlot(taken, target);
      return pc + 2;
    }
    if (!taken) {
      return pc + 2;
    }
    cpu.cycles += 2 - in.cycles;
    if (target == pc && IdleLoops.isBranchToItself(in)) {
      closeIdleLoop(1);
    }
    return target;
  }

  private void closeIdleLoop(int length) {
    cpu.idleLoopLength = length;
    cpu.cycleLimit = 0;
  }

  private void useStack(Instruction in) {
    int stack = r[Reg.SP];
    switch (in.operation) {
      case PUSH -> push(r[in.ri]);
      case POP -> {
        int value = pop();
        r[in.ri] = value;
      }
      case PUSH_MANY -> {
        for (int rest = in.registerList; rest != 0; rest ^= Integer.highestOneBit(rest)) {
          stack -= 4;
          memory.store(stack, 4, r[31 - Integer.numberOfLeadingZeros(rest)]);
        }
        r[Reg.SP] = stack;
      }
      case POP_MANY -> popMany(in.registerList, stack);
      case ENTER -> {
        memory.store(stack - 4, 4, r[Reg.FP]);
        r[Reg.FP] = stack - 4;
        r[Reg.SP] = stack - in.immediate;
      }
      case LEAVE -> {
        int frame = r[Reg.FP];
        r[Reg.FP] = memory.load(frame, 4);
        r[Reg.SP] = frame + 4;
      }
      default -> throw in.operation.unhandled();
    }
  }

  private void popMany(int registers, int stack) {
    int count = Integer.bitCount(registers);
    for (int i = 0; i < count; i++) {
      popped[i] = memory.load(stack + 4 * i, 4);
    }
    r[Reg.SP] = stack + 4 * count;
    for (int i = 0, rest = registers; i < count; i++, rest &= rest - 1) {
      r[Integer.numberOfTrailingZeros(rest)] = popped[i];
    }
  }

  private void push(int value) {
    memory.store(r[Reg.SP] - 4, 4, value);
    r[Reg.SP] -= 4;
  }

  private int pop() {
    int value = memory.load(r[Reg.SP], 4);
    r[Reg.SP] += 4;
    return value;
  }

  private void modifyMemory(Instruction in, int source) {
    Erratum erratum = cpu.model().erratumOf(in);
    if (erratum != null) {
      erratum.report(in, rules);
    }
    int address = address(in);
    boolean testOnly = in.operation == Operation.TEST_MEMORY;
    int old = memory.load(address, in.size, !testOnly);
    int result =
        switch (in.operation) {
          case OR_MEMORY -> old | source;
          case EOR_MEMORY -> old ^ source;
          case EXCHANGE -> r[in.ri];
          case AND_MEMORY, TEST_MEMORY -> old & source;
          default -> throw in.operation.unhandled();
        };
    if (!testOnly) {
      memory.store(address, in.size, result);
    }
    if (in.operation == Operation.EXCHANGE) {
      r[in.ri] = old;
    } else if (in.flagsChanged != 0) {
      arithmetic.logic(Arithmetic.signExtend(result, in.size));
    }
  }

  private void copyDirect(Instruction in) {
    switch (in.operation) {
      case PUSH_DIRECT -> push(memory.load(in.displacement, 4));
      case COPY_FROM_DIRECT -> copyAndAdvance(in, in.displacement, r[in.ri]);
      case COPY_TO_DIRECT -> copyAndAdvance(in, r[in.ri], in.displacement);
      default -> throw in.operation.unhandled();
    }
  }

  private void copyAndAdvance(Instruction in, int from, int to) {
    memory.store(to, in.size, memory.load(from, in.size));
    r[in.ri] += in.size;
  }

  private void changeMode(Instruction in) {
    switch (in.operation) {
      case MOVE_SYSTEM -> cpu.write(in.ri, cpu.get(in.rj));
      case PUSH_SYSTEM -> push(cpu.get(in.ri));
      case POP_SYSTEM -> cpu.write(in.ri, pop());
      case AND_CCR -> cpu.write(Reg.PS, cpu.get(Reg.PS) & (in.immediate | ~0xFF));
      case OR_CCR -> cpu.write(Reg.PS, cpu.get(Reg.PS) | in.immediate);
      case SET_ILM ->
          cpu.write(Reg.PS, (cpu.get(Reg.PS) & ~Cpu.ILM_BITS) | (in.immediate << Cpu.ILM_SHIFT));
      default -> throw in.operation.unhandled();
    }
  }
}
