package org.frsim.debug.tasks;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.debug.code.CodeMap;
import org.frsim.debug.code.CodeMemory;
import org.frsim.debug.code.FunctionAnalysis;
import org.frsim.debug.code.Idioms;
import org.frsim.debug.code.VectorTable;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.stack.Unwinder;
import org.frsim.debug.tasks.Kernel.ControlBlock;
import org.frsim.images.Program;
import org.jspecify.annotations.Nullable;

/**
 * A machine's tasks, at whatever moment of its history it stands. It belongs to the board's thread,
 * and the CPU must be between instructions.
 */
public final class Tasks implements Probes.Observer {

  private final Machine machine;
  private final CodeMemory memory;
  private final List<Consumer<TaskSwitch>> listeners = new ArrayList<>();
  private Program program;
  private SwitchDetector detector;

  private Tasks(Machine machine, Program program) {
    this.machine = machine;
    this.program = program;
    memory = CodeMemory.of(machine.bus());
    detector = new SwitchDetector(machine, program);
  }

  /**
   * The one instance for the machine. The first call starts to watch for switches, which leaves
   * only the instructions that load a stack pointer to the interpreter.
   */
  public static Tasks of(Machine machine, Program program) {
    if (machine.probes().observer() instanceof Tasks present) {
      return present;
    }
    Tasks tasks = new Tasks(machine, program);
    machine.probes().setObserver(tasks);
    return tasks;
  }

  /** The tasks that exist now, by number. One of them is running. */
  public List<Task> list() {
    SwitchLog.Stacks stacks = detector.log().after(machine.cpu().instructions);
    CallFrame innermost = CallFrame.of(machine.cpu());
    if (stacks == null) {
      return List.of(new Task(1, "unknown", "running", true, innermost));
    }
    Map<Integer, ControlBlock> blocks = new LinkedHashMap<>();
    Optional<Kernel> kernel = detector.kernel();
    kernel.ifPresent(known -> known.tasks().forEach(block -> blocks.put(block.address(), block)));
    boolean listsAll = kernel.isPresent() && kernel.get().listsAllTasks() && !blocks.isEmpty();
    Unwinder unwinder = new Unwinder(machine, CodeMap.symbolsOf(program));

    List<Task> tasks = new ArrayList<>();
    TaskStack running = stacks.running;
    String name = nameOf(running, blocks.remove(running.controlBlock));
    tasks.add(new Task(running.number, name, "running", true, innermost));
    stacks.suspended.forEach(
        (stack, left) -> {
          ControlBlock block = blocks.remove(stack.controlBlock);
          Stream<StackLoad> loads =
              Stream.concat(Stream.of(left), detector.resumingLoads().stream());
          CallFrame frame = resume(unwinder, loads, left.leftSp());
          // With no kernel's word for it, a task exists if its stack holds a context to resume.
          boolean resumable = frame != null && (frame.isCalling() || frame.wasInterrupted());
          if (block != null || (resumable && !listsAll && !stack.restartsAtTop)) {
            tasks.add(new Task(stack.number, nameOf(stack, block), stateOf(block), false, frame));
          }
        });
    Collection<StackLoad> known =
        blocks.isEmpty() || !detector.resumingLoads().isEmpty()
            ? detector.resumingLoads()
            : loadsInCode(kernel.orElseThrow());
    for (ControlBlock block : blocks.values()) {
      CallFrame frame = resume(unwinder, known.stream(), block.savedSp());
      tasks.add(new Task(detector.numberOf(block), block.name(), stateOf(block), false, frame));
    }
    tasks.sort(Comparator.comparingInt(Task::number));
    return tasks;
  }

  public Optional<Task> numbered(long number) {
    return list().stream().filter(task -> task.number() == number).findFirst();
  }

  /** The number of the running task. Unlike {@link #list}, this is quick. */
  public int runningNumber() {
    SwitchLog.Stacks stacks = detector.log().after(machine.cpu().instructions);
    return stacks == null ? 1 : stacks.running.number;
  }

  /** Whether a second task has run by now. */
  public boolean hasSwitched() {
    return !switches(1).isEmpty();
  }

  /** How reports name a task. */
  public static String label(int number, String name) {
    return "task " + number + " (" + name + ")";
  }

  /** At most {@code limit} of the latest switches before the present moment, oldest first. */
  public List<TaskSwitch> switches(int limit) {
    return detector.log().switches(machine.cpu().instructions, limit);
  }

  /** Is told of each switch as it happens, but not again when a debugger reruns the past. */
  public void onSwitch(Consumer<TaskSwitch> listener) {
    listeners.add(listener);
  }

  /** For when the machine has been changed in its past, so that its future is another. */
  public void forgetFuture() {
    detector.log().forgetAfter(machine.cpu().instructions);
  }

  /** Forgets all tasks: for when the machine has been given another state. */
  public void restart() {
    detector = new SwitchDetector(machine, program);
  }

  /** Takes symbols from another program, and forgets all tasks. */
  public void setProgram(Program program) {
    this.program = program;
    restart();
  }

  @Override
  public boolean observes(int address) {
    return Idioms.loadsStackPointer(memory.instructionAt(address));
  }

  @Override
  public void beforeInstruction() {
    TaskSwitch event = machine.ports().isMuted() ? null : detector.beforeLoad();
    if (event != null) {
      listeners.forEach(listener -> listener.accept(event));
    }
  }

  /** A kernel may leave a task in one place and resume it in another, so each load is tried. */
  private static @Nullable CallFrame resume(Unwinder unwinder, Stream<StackLoad> loads, int sp) {
    return loads
        .flatMap(load -> unwinder.resumedBy(load.after(sp)).stream())
        .findFirst()
        .orElse(null);
  }

  /** The loads that could resume a task, for when none has been seen to run. */
  private List<StackLoad> loadsInCode(Kernel kernel) {
    if (kernel.contextLoader().isPresent()) {
      return loadsIn(kernel.contextLoader().get().address(), true);
    }
    VectorTable table = new VectorTable(machine.cpu().get(Reg.TBR));
    return IntStream.range(VectorTable.MODE + 1, VectorTable.VECTORS)
        .map(vector -> table.handler(memory, vector))
        .distinct()
        .mapToObj(handler -> loadsIn(handler, false))
        .flatMap(List::stream)
        .toList();
  }

  private List<StackLoad> loadsIn(int function, boolean userStack) {
    FunctionAnalysis analysis =
        new FunctionAnalysis(
            memory, function, FunctionAnalysis.UNKNOWN_SIZE, userStack, at -> false);
    List<StackLoad> loads = new ArrayList<>();
    for (int address : new TreeSet<>(analysis.instructions())) {
      Instruction in = memory.instructionAt(address);
      if (Idioms.loadsStackPointer(in) && in.operation != Operation.MOVE_LONG) {
        boolean onUserStack = Objects.requireNonNull(analysis.at(address)).isOnUserStack();
        loads.add(StackLoad.at(address, in, onUserStack, machine.cpu()));
      }
    }
    return loads;
  }

  private static String nameOf(TaskStack stack, @Nullable ControlBlock block) {
    return block == null || block.name().isEmpty() ? stack.name : block.name();
  }

  private static String stateOf(@Nullable ControlBlock block) {
    return block == null || block.state().isEmpty() ? "switched out" : block.state();
  }
}
