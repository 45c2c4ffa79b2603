package org.frsim.debug.tasks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.debug.code.CodeMap;
import org.frsim.debug.code.CodeMemory;
import org.frsim.debug.code.Idioms;
import org.frsim.debug.stack.Backtrace;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.stack.Unwinder;
import org.frsim.debug.tasks.Kernel.ControlBlock;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * Decides what each load of a stack pointer means. It may set a stack up after reset, stay on the
 * same stack as {@code longjmp} and {@code alloca} do, resume a task, or start a new one.
 */
final class SwitchDetector {
  private static final int MAX_FRAMES = 256;
  private static final int MAX_RESUMING_LOADS = 8;

  /** A kernel that gives each task both an SSP and a USP loads them this close together. */
  private static final int PAIRED_WITHIN_INSTRUCTIONS = 32;

  /** How far the stack pointer of a task that is already running may be from its saved one. */
  private static final int NEAR_BYTES = 2048;

  private final Machine machine;
  private final Cpu cpu;
  private final CodeMemory memory;
  private final Program program;
  private final Optional<Kernel> kernel;
  private final SwitchLog log;
  private final Map<Integer, Integer> numbersOfControlBlocks = new HashMap<>();
  private final Set<Integer> startedControlBlocks = new HashSet<>();

  /** The loads that have restored a task's context, by the address after them. */
  private final Map<Integer, StackLoad> resumingLoads = new LinkedHashMap<>();

  /** By the address after a load, whether a RETI completes its switch. */
  private final Map<Integer, Boolean> endsWithReti = new HashMap<>();

  /** The addresses after the loads that have been seen to stay on their stack. */
  private final Set<Integer> localLoads = new HashSet<>();

  /** The values that start-up code gave SSP and USP, or 0. */
  private final int[] startUpTops = new int[2];

  private @Nullable Unwinder unwinder;
  private int lastNumber = 1;
  private @Nullable TaskStack lastLeft;
  private long lastSwitchInstructions;

  SwitchDetector(Machine machine, Program program) {
    this.machine = machine;
    this.program = program;
    cpu = machine.cpu();
    memory = CodeMemory.of(machine.bus());
    kernel = Kernel.of(memory, program);
    log = new SwitchLog(firstStack());
  }

  SwitchLog log() {
    return log;
  }

  Optional<Kernel> kernel() {
    return kernel;
  }

  Collection<StackLoad> resumingLoads() {
    return resumingLoads.values();
  }

  /** A kernel's task has its number before it first runs. */
  int numberOf(ControlBlock block) {
    return numbersOfControlBlocks.computeIfAbsent(block.address(), address -> ++lastNumber);
  }

  /** Looks at the load at the PC, and returns the switch that it makes, if any. */
  @Nullable TaskSwitch beforeLoad() {
    log.forgetAfter(cpu.instructions);
    Instruction in = memory.instructionAt(cpu.pc);
    StackLoad load = StackLoad.at(cpu, in);
    int value = StackLoad.loadedValue(cpu, in, memory);
    if (value == load.leftSp() || completesLastSwitch(load)) {
      return null;
    }
    if (load.ssp() == 0 && load.usp() == 0) {
      Arrays.fill(startUpTops, 0);
      startUpTops[load.loadsUsp() ? 1 : 0] = value;
      return afterReset(value);
    }
    SwitchLog.Stacks stacks = log.latest();
    for (Map.Entry<TaskStack, StackLoad> each : stacks.suspended.entrySet()) {
      if (each.getValue().leftSp() == value) {
        return switchTo(each.getKey(), load, value, List.of());
      }
    }
    boolean down = Integer.compareUnsigned(value, load.leftSp()) < 0;
    if (localLoads.contains(load.next())
        && (down ? in.operation == Operation.MOVE : stacks.running.holds(load.leftSp(), value))) {
      return null;
    }
    return toUnexpectedPlace(load, value, isConstant(in));
  }

  /** The value is not one that a task was left with, so the code after the load must tell. */
  private @Nullable TaskSwitch toUnexpectedPlace(StackLoad load, int value, boolean constant) {
    SwitchLog.Stacks stacks = log.latest();
    if (constant && stacks.suspended.isEmpty()) {
      // Start-up code sets the stacks up, or moves them.
      startUpTops[load.loadsUsp() ? 1 : 0] = value;
      return null;
    }
    CallFrame resumed = unwinder().resumedBy(load.after(value)).orElse(null);
    boolean starts = resumed != null && !resumed.isCalling() && startsFunction(resumed.pc());
    if (!starts
        && (resumed == null || !resumed.wasInterrupted() || isComputedFromSp())
        && staysOnStack(load, value, resumed)) {
      localLoads.add(load.next());
      return null;
    }
    int top = resumed != null && resumed.isOnUserStack() == load.loadsUsp() ? resumed.sp() : value;
    List<TaskStack> overlapped = new ArrayList<>();
    stacks.suspended.forEach(
        (stack, left) -> {
          if (stack.holds(left.leftSp(), top) || stack.firstSp == value) {
            overlapped.add(stack);
          }
        });
    if (!starts && !overlapped.isEmpty()) {
      TaskStack known = overlapped.get(overlapped.size() - 1);
      known.restartsAtTop |= resumed == null && known.firstSp == value;
      return switchTo(known, load, value, List.of());
    }
    // A task's stack may be an array in the frame of main, which stays.
    overlapped.removeIf(stack -> stack.number == 1);
    if (stacks.suspended.size() - overlapped.size() >= Kernel.MAX_TASKS) {
      overlapped.add(stacks.suspended.keySet().iterator().next());
    }
    return switchTo(
        newStack(load, value, top, resumed), load, value, List.copyOf(Set.copyOf(overlapped)));
  }

  private TaskStack newStack(StackLoad load, int value, int top, @Nullable CallFrame resumed) {
    String name = resumed == null ? nameAt(load.next()) : nameAt(outermost(resumed).site());
    List<ControlBlock> blocks = kernel.map(Kernel::tasks).orElse(List.of());
    for (ControlBlock block : blocks) {
      if (block.savedSp() == value) {
        if (!startedControlBlocks.add(block.address())) {
          // The control block of a deleted task has been used again.
          numbersOfControlBlocks.remove(block.address());
        }
        String kernelName = block.name().isEmpty() ? name : block.name();
        return new TaskStack(numberOf(block), kernelName, block.address(), value, top);
      }
    }
    return new TaskStack(++lastNumber, name, 0, value, top);
  }

  private TaskSwitch switchTo(TaskStack to, StackLoad load, int value, List<TaskStack> ended) {
    Boolean reti = endsWithReti.get(load.next());
    if (reti == null) {
      Optional<CallFrame> resumed = unwinder().resumedBy(load.after(value));
      reti = resumed.isPresent() && resumed.get().wasInterrupted();
      endsWithReti.put(load.next(), reti);
      if (resumed.isPresent() && resumingLoads.size() < MAX_RESUMING_LOADS) {
        resumingLoads.put(load.next(), load);
      }
    }
    lastLeft = log.latest().running;
    lastSwitchInstructions = cpu.instructions;
    TaskSwitch event = eventFor(to, reti);
    log.add(event, load, to, ended);
    return event;
  }

  /** Reset clears both stack pointers, and ends every task. */
  private @Nullable TaskSwitch afterReset(int value) {
    SwitchLog.Stacks stacks = log.latest();
    if (stacks.running.number == 1 && stacks.suspended.isEmpty()) {
      return null;
    }
    TaskStack main = new TaskStack(1, "main", 0, value, 0);
    TaskSwitch event = eventFor(main, false);
    log.add(event, null, main, List.copyOf(stacks.suspended.keySet()));
    return event;
  }

  private TaskSwitch eventFor(TaskStack to, boolean reti) {
    int from = log.latest().running.number;
    long nanos = machine.scheduler().nowNanos();
    return new TaskSwitch(nanos, cpu.instructions, from, to.number, to.name, reti);
  }

  /** The second load of a pair changes no task, but it is where the task that was left resumes. */
  private boolean completesLastSwitch(StackLoad load) {
    StackLoad first = lastLeft == null ? null : log.latest().suspended.get(lastLeft);
    long since = cpu.instructions - lastSwitchInstructions;
    if (first == null
        || first.loadsUsp() == load.loadsUsp()
        || since < 0
        || since > PAIRED_WITHIN_INSTRUCTIONS) {
      return false;
    }
    log.latest().suspended.put(lastLeft, first.continuingAt(load));
    return true;
  }

  /** Whether the new stack pointer lies in one of the running task's own frames, or extends one. */
  private boolean staysOnStack(StackLoad load, int value, @Nullable CallFrame resumed) {
    TaskStack running = log.latest().running;
    if (running.number == 1) {
      running.top =
          Math.max(running.top, Integer.toUnsignedLong(startUpTops[load.loadsUsp() ? 1 : 0]));
    }
    List<CallFrame> frames = unwinder().frames(MAX_FRAMES);
    // A backtrace that had to look ahead through this load shows the new stack, not the old.
    boolean looksAhead =
        resumed != null
            && frames.size() > 1
            && frames.get(1).sp() == resumed.sp()
            && !unwinder().entrySp(frames.get(0)).equals(OptionalInt.of(resumed.sp()));
    for (CallFrame frame : looksAhead ? List.<CallFrame>of() : frames) {
      if (frame.isOnUserStack() == load.loadsUsp()) {
        int entry = unwinder().entrySp(frame).orElse(frame.sp());
        running.top = Math.max(running.top, Integer.toUnsignedLong(entry));
      }
    }
    return running.holds(load.leftSp(), value)
        || (resumed != null && running.holds(load.leftSp(), resumed.sp()))
        || isComputedFromSp();
  }

  /** Whether the instruction at the PC moves a register that was copied from R15 just before. */
  private boolean isComputedFromSp() {
    Instruction move = memory.instructionAt(cpu.pc);
    for (int back = 2; move.operation == Operation.MOVE && back <= 16; back += 2) {
      Instruction in = memory.instructionAt(cpu.pc - back);
      if (in.operation.isBranch() || (in.ri == move.rj && in.operation == Operation.LOAD)) {
        break;
      } else if (in.ri == move.rj && in.rj == Reg.SP) {
        return true;
      }
    }
    return false;
  }

  /** Whether it is an LDI, or moves a register that the instruction before has set with one. */
  private boolean isConstant(Instruction in) {
    for (int back = 4; back <= 6; back += 2) {
      Instruction before = memory.instructionAt(cpu.pc - back);
      if (before.operation == Operation.MOVE_LONG && before.length == back && before.ri == in.rj) {
        return true;
      }
    }
    return in.operation == Operation.MOVE_LONG;
  }

  /** A run that starts from a snapshot may be in the middle of one of a kernel's tasks. */
  private TaskStack firstStack() {
    List<ControlBlock> blocks =
        cpu.instructions == 0 ? List.of() : kernel.map(Kernel::tasks).orElse(List.of());
    for (ControlBlock block : blocks) {
      long sp = block.savedSp();
      long distance = Math.min(Math.abs(sp - cpu.get(Reg.USP)), Math.abs(sp - cpu.get(Reg.SSP)));
      if (block.address() == kernel.orElseThrow().current() && sp != 0 && distance < NEAR_BYTES) {
        startedControlBlocks.add(block.address());
        numbersOfControlBlocks.put(block.address(), 1);
        return new TaskStack(1, block.name(), block.address(), block.savedSp(), 0);
      }
    }
    Backtrace stack =
        cpu.instructions == 0 ? null : unwinder().backtrace(CallFrame.of(cpu), MAX_FRAMES);
    boolean inTask = stack != null && stack.end() == Backtrace.End.FIRST_FUNCTION;
    return new TaskStack(1, inTask ? nameAt(outermost(CallFrame.of(cpu)).site()) : "main", 0, 0, 0);
  }

  private CallFrame outermost(CallFrame frame) {
    List<CallFrame> frames = unwinder().backtrace(frame, MAX_FRAMES).frames();
    return frames.get(frames.size() - 1);
  }

  private boolean startsFunction(int address) {
    return CodeMap.symbolsOf(program)
        .containing(address)
        .map(symbol -> symbol.address() == address)
        .orElseGet(() -> Idioms.isPrologue(memory, address));
  }

  private String nameAt(int address) {
    return CodeMap.symbolsOf(program)
        .containing(address)
        .map(Symbol::name)
        .orElse(Hex.word(address));
  }

  /** It is made late, as a stripped image must first be analysed. */
  private Unwinder unwinder() {
    if (unwinder == null) {
      unwinder = new Unwinder(machine, CodeMap.symbolsOf(program));
    }
    return unwinder;
  }
}
