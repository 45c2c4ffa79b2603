package org.frsim.core.cpu;

import org.frsim.core.bus.GuestFault;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.core.rules.CoreRule;
import org.frsim.core.rules.RuleChecker;
import org.jspecify.annotations.Nullable;

/** Entry to and return from the handlers of exceptions, interrupts and traps (core manual 4.7). */
public final class Exceptions {
  /** The manual gives no cycle count for entering an interrupt. Our choice is the same as INT's. */
  public static final int ENTRY_CYCLES = 6;

  private static final int COPROCESSOR_ABSENT = 7;
  private static final int INTE = 9;
  private static final int STEP_TRACE = 12;
  private static final int UNDEFINED_INSTRUCTION = 14;
  private static final int DEBUG_LEVEL = 4;

  private final Cpu cpu;
  private final DataPath memory;
  private final RuleChecker rules;
  private final Probes probes;
  private @Nullable TrapHandler trapHandler;
  private @Nullable InterruptController interrupts;
  private boolean entering;

  Exceptions(Cpu cpu, DataPath memory, RuleChecker rules, Probes probes) {
    this.cpu = cpu;
    this.memory = memory;
    this.rules = rules;
    this.probes = probes;
  }

  public void setTrapHandler(TrapHandler handler) {
    trapHandler = handler;
  }

  /** Whether the host may serve an INT with this vector, in which case it is never compiled. */
  public boolean hostMayHandle(int vector) {
    return trapHandler != null && trapHandler.mayHandle(vector);
  }

  public void setInterruptController(InterruptController controller) {
    interrupts = controller;
  }

  public @Nullable InterruptController interruptController() {
    return interrupts;
  }

  public static int vectorAddress(int tableBase, int vector) {
    return tableBase + 0x3FC - 4 * vector;
  }

  /** Whether a vector's content is that of empty or erased memory. */
  public static boolean isMissing(int handler) {
    return handler == 0 || handler == -1;
  }

  /** Whether the access under way reads a vector or stacks PC and PS for a handler. */
  public boolean isEntering() {
    return entering;
  }

  /** Enters an interrupt's handler, between instructions. */
  public void interrupt(int vector, int level) {
    enterBetweenInstructions(vector, "interrupt");
    cpu.setIlm(level);
  }

  void stepTrace() {
    enterBetweenInstructions(STEP_TRACE, "step trace trap");
    enterDebugLevel();
  }

  /** Runs an instruction that enters or leaves a handler, and returns the next PC. */
  int execute(Instruction in, int next) {
    return switch (in.operation) {
      case INT -> softwareInterrupt(in.immediate, next);
      case INTE -> emulatorTrap(next);
      case RETI -> returnFromHandler();
      case COPROCESSOR -> enter(COPROCESSOR_ABSENT, next, "coprocessor instruction");
      case UNDEFINED -> enter(UNDEFINED_INSTRUCTION, cpu.pc, describeUndefined(in.word));
      default -> throw in.operation.unhandled();
    };
  }

  /** Firmware that was built for a later core is the likeliest reason for some of these words. */
  private static String describeUndefined(int word) {
    String text = "undefined instruction 0x" + Integer.toHexString(word);
    Instruction later = Instruction.decodeForFr80(word);
    if (later.operation != Operation.UNDEFINED) {
      return text + " (" + later.mnemonic() + ", which belongs to a later core, the FR80)";
    }
    boolean fr81 = word >>> 8 == 0x07 || word >>> 8 == 0x17;
    return fr81 ? text + " (it may belong to a later core, the FR81)" : text;
  }

  private int softwareInterrupt(int vector, int next) {
    if (trapHandler != null && trapHandler.handle(vector)) {
      return next;
    }
    int handler = enter(vector, next, "INT");
    cpu.mode &= ~Cpu.I_FLAG;
    return handler;
  }

  private int emulatorTrap(int next) {
    if (cpu.debugHandlerDepth > 0) {
      rules.broken(
          CoreRule.NESTED_INTE,
          "core manual 4.7.14.3",
          "INTE inside an INTE or step-trace handler");
    }
    if (cpu.isStepTracing()) {
      return next;
    }
    int handler = enter(INTE, next, "INTE");
    enterDebugLevel();
    return handler;
  }

  private int returnFromHandler() {
    if ((cpu.mode & Cpu.S_FLAG) != 0) {
      rules.broken(CoreRule.RETI_USER_STACK, "core manual 4.7.14.8", "RETI while PS.S is 1");
    }
    int stack = cpu.r[Reg.SP];
    int target = memory.load(stack, 4);
    int ps = memory.load(stack + 4, 4);
    cpu.r[Reg.SP] = stack + 8;
    cpu.write(Reg.PS, ps);
    if (cpu.debugHandlerDepth > 0 && --cpu.debugHandlerDepth == 0) {
      cpu.debugHandlerExit.run();
    }
    return target & ~1;
  }

  private void enterDebugLevel() {
    cpu.setIlm(DEBUG_LEVEL);
    cpu.debugHandlerDepth = Math.max(1, cpu.debugHandlerDepth);
  }

  private void enterBetweenInstructions(int vector, String cause) {
    enter(vector, cpu.pc, cause);
    Timing timing = memory.timing();
    cpu.cycles += ENTRY_CYCLES + (timing == null ? 0 : timing.enteredInterrupt());
    cpu.idleLoopLength = 0;
  }

  private int enter(int vector, int returnAddress, String cause) {
    memory.refresh();
    int stack = cpu.get(Reg.SSP) - 8;
    int handler;
    entering = true;
    try {
      // The vector is read first, so that a missing handler is reported with the state untouched.
      handler = memory.load(vectorAddress(cpu.r[Reg.TBR], vector), 4);
      if (isMissing(handler)) {
        throw new GuestFault(cause + ", and vector " + vector + " has no handler");
      }
      memory.store(stack + 4, 4, cpu.get(Reg.PS));
      memory.store(stack, 4, returnAddress);
    } finally {
      entering = false;
    }
    cpu.setMode(cpu.mode & ~Cpu.S_FLAG);
    cpu.r[Reg.SP] = stack;
    cpu.pc = handler & ~1;
    cpu.debugHandlerDepth += cpu.debugHandlerDepth > 0 ? 1 : 0;
    Probes.Tracer tracer = probes.tracer();
    if (tracer != null) {
      tracer.enteredHandler(vector, returnAddress);
    }
    return cpu.pc;
  }
}
