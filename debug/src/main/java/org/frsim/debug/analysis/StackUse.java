package org.frsim.debug.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.stack.Unwinder;
import org.frsim.debug.tasks.TaskSwitch;
import org.frsim.debug.tasks.Tasks;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;

/**
 * Finds how deep each stack gets, by following R15. A value that is computed from R15 stays on the
 * same stack. One that comes from elsewhere selects the stack that it lies in, or starts a new one,
 * so each task of a kernel has its own.
 */
public final class StackUse implements Probes.Tracer {
  private static final int MAX_STACKS = 256;
  private static final int MAX_CALLS = 16;

  /** Runaway recursion reaches a new depth all the time, too often to unwind. */
  private static final int MAX_UNWOUND_DEPTH = 64 << 10;

  private static final int SP = 1 << Reg.SP;
  private static final int S_FLAG = 1 << 5;
  private static final int HANDLER_FRAME_BYTES = 8;

  /**
   * One stack at its deepest.
   *
   * @param task the {@link Tasks#label} of the task that it belongs to, or empty
   * @param calls the functions under way at that moment, innermost first
   */
  public record Depth(int top, long bytes, String task, List<String> calls) {}

  private static final class Stack {
    long top;
    long bottom;
    List<Integer> sites = List.of();

    /** The number of the task that first used it, or 0 for a stack that handlers share. */
    int task;

    Stack(long pointer) {
      top = pointer;
      bottom = pointer;
    }

    boolean contains(long pointer) {
      return pointer >= bottom && pointer <= top;
    }
  }

  private final Machine machine;
  private final Cpu cpu;
  private final Symbols symbols;
  private final Unwinder unwinder;
  private final List<Stack> stacks = new ArrayList<>();
  private final Map<Integer, String> taskNames = new HashMap<>();
  private int running;
  private Stack current;
  private int pointer;
  private int selection;
  private int derivedFromSp = SP;

  /** Starts following. The run is then interpreted. */
  public StackUse(Machine machine, Symbols symbols, Tasks tasks) {
    this.machine = machine;
    this.symbols = symbols;
    cpu = machine.cpu();
    unwinder = new Unwinder(machine, symbols);
    pointer = cpu.r[Reg.SP];
    selection = cpu.get(Reg.PS) & S_FLAG;
    current = new Stack(Integer.toUnsignedLong(pointer));
    running = tasks.runningNumber();
    taskNames.put(running, "main");
    tasks.onSwitch(this::switched);
    TracerPair.add(machine.probes(), this);
  }

  /** The stacks that were used, the deepest first. */
  public List<Depth> depths() {
    return stacks.stream()
        .map(
            stack ->
                new Depth(
                    (int) stack.top, stack.top - stack.bottom, taskOf(stack), names(stack.sites)))
        .sorted(Comparator.comparingLong(Depth::bytes).reversed())
        .toList();
  }

  @Override
  public void executed(int pc, Instruction instruction) {
    int written = instruction.registersWritten();
    boolean computed = (instruction.registersRead() & derivedFromSp) != 0;
    boolean loads = loads(instruction.operation);
    derivedFromSp = SP | (computed && !loads ? derivedFromSp | written : derivedFromSp & ~written);
    int selected = cpu.get(Reg.PS) & S_FLAG;
    if (cpu.r[Reg.SP] != pointer || selected != selection) {
      boolean replaced =
          instruction.ri == Reg.SP && (loads || instruction.operation == Operation.MOVE_SYSTEM);
      boolean adjusted =
          instruction.operation == Operation.RETI
              || instruction.operation == Operation.LEAVE
              || (computed && (written & SP) != 0);
      if (selected != selection || replaced || !adjusted) {
        select(cpu.r[Reg.SP]);
      }
      moved();
    }
  }

  @Override
  public void enteredHandler(int vector, int returnAddress) {
    boolean fromUserStack = selection != 0;
    select(cpu.r[Reg.SP] + HANDLER_FRAME_BYTES);
    moved();
    if (fromUserStack) {
      current.task = 0;
    }
  }

  private void switched(TaskSwitch event) {
    running = event.to();
    taskNames.put(running, event.toName());
  }

  private String taskOf(Stack stack) {
    String name = taskNames.get(stack.task);
    return name == null || taskNames.size() == 1 ? "" : Tasks.label(stack.task, name);
  }

  private static boolean loads(Operation operation) {
    return operation == Operation.LOAD
        || operation == Operation.POP
        || operation == Operation.POP_MANY;
  }

  private void select(int address) {
    long wanted = Integer.toUnsignedLong(address);
    if (!current.contains(wanted)) {
      current =
          stacks.stream()
              .filter(stack -> stack.contains(wanted))
              .findFirst()
              .orElse(new Stack(wanted));
      derivedFromSp = SP;
    }
  }

  private void moved() {
    pointer = cpu.r[Reg.SP];
    selection = cpu.get(Reg.PS) & S_FLAG;
    long now = Integer.toUnsignedLong(pointer);
    if (current.contains(now) || machine.ports().isMuted()) {
      return;
    }
    if (current.top == current.bottom && stacks.size() < MAX_STACKS) {
      stacks.add(current);
      current.task = running;
    }
    // A new task starts by popping a frame that was laid out for it, which raises the top.
    current.top = Math.max(current.top, now);
    if (now < current.bottom) {
      current.bottom = now;
      current.sites =
          current.top - now > MAX_UNWOUND_DEPTH
              ? List.of(cpu.pc)
              : unwinder.frames(MAX_CALLS).stream().map(CallFrame::site).toList();
    }
  }

  private List<String> names(List<Integer> sites) {
    return sites.stream()
        .map(site -> symbols.containing(site).map(Symbol::name).orElse(Hex.word(site)))
        .toList();
  }
}
