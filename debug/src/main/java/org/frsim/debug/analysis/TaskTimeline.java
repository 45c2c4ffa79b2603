package org.frsim.debug.analysis;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.debug.tasks.Task;
import org.frsim.debug.tasks.TaskSwitch;
import org.frsim.debug.tasks.Tasks;
import org.frsim.images.Symbols;

/** Writes when each task and each handler ran, in the Trace Event format that Perfetto opens. */
public final class TaskTimeline implements Probes.Tracer {
  /** Tasks have their numbers as track numbers. */
  private static final int INTERRUPT_TRACK = 0;

  /** Handlers that never return would otherwise pile up. */
  private static final int MAX_NESTED_HANDLERS = 64;

  private record Slice(int track, String name, String category, long startNanos) {}

  private final Machine machine;
  private final Symbols symbols;
  private final Consumer<String> out;
  private final Set<Integer> namedTracks = new HashSet<>();
  private final Deque<Slice> handlers = new ArrayDeque<>();
  private Slice task;

  /** Starts the file. The run is then interpreted. */
  public TaskTimeline(
      Machine machine, Tasks tasks, Symbols symbols, String title, Consumer<String> out) {
    this.machine = machine;
    this.symbols = symbols;
    this.out = out;
    out.accept("{\"displayTimeUnit\": \"ns\", \"traceEvents\": [");
    out.accept(metadata("process_name", INTERRUPT_TRACK, title));
    out.accept("," + metadata("thread_name", INTERRUPT_TRACK, "interrupts"));
    Task running = tasks.list().stream().filter(Task::running).findFirst().orElseThrow();
    task = beginTask(running.number(), running.name());
    tasks.onSwitch(this::switched);
    TracerPair.add(machine.probes(), this);
  }

  /** Ends the slices that are still open, and the file. */
  public void finish() {
    endHandlers();
    end(task);
    out.accept("]}");
  }

  @Override
  public void executed(int pc, Instruction instruction) {
    if (instruction.operation == Operation.RETI
        && !handlers.isEmpty()
        && !machine.ports().isMuted()) {
      end(handlers.pop());
    }
  }

  @Override
  public void enteredHandler(int vector, int returnAddress) {
    if (machine.ports().isMuted()) {
      return;
    }
    if (handlers.size() == MAX_NESTED_HANDLERS) {
      endHandlers();
    }
    String name = "irq_" + vector;
    String handler = symbols.describe(machine.cpu().pc).orElse(name);
    String title = handler.equals(name) ? name : name + " (" + handler + ")";
    handlers.push(new Slice(INTERRUPT_TRACK, title, "interrupt", machine.scheduler().nowNanos()));
  }

  private void switched(TaskSwitch event) {
    if (!event.endsWithReti()) {
      // The handler's RETI waits until its task is resumed, as in eCos.
      endHandlers();
    }
    end(task);
    task = beginTask(event.to(), event.toName());
  }

  private Slice beginTask(int number, String name) {
    if (namedTracks.add(number)) {
      out.accept("," + metadata("thread_name", number, Tasks.label(number, name)));
    }
    return new Slice(number, name, "task", machine.scheduler().nowNanos());
  }

  private void endHandlers() {
    while (!handlers.isEmpty()) {
      end(handlers.pop());
    }
  }

  private void end(Slice slice) {
    long nanos = Math.max(0, machine.scheduler().nowNanos() - slice.startNanos);
    out.accept(
        String.format(
            ",{\"ph\": \"X\", \"pid\": 1, \"tid\": %d, \"ts\": %s, \"dur\": %s, \"cat\": \"%s\", \"name\": %s}",
            threadId(slice.track),
            microseconds(slice.startNanos),
            microseconds(nanos),
            slice.category,
            CallTree.quoted(slice.name)));
  }

  private static String metadata(String kind, int track, String name) {
    return String.format(
        "{\"ph\": \"M\", \"pid\": 1, \"tid\": %d, \"name\": \"%s\", \"args\": {\"name\": %s}}",
        threadId(track), kind, CallTree.quoted(name));
  }

  /** Perfetto takes thread 0 for the host's idle task, and thread 1 for the process itself. */
  private static int threadId(int track) {
    return 100 + track;
  }

  private static String microseconds(long nanos) {
    return BigDecimal.valueOf(nanos, 3).toPlainString();
  }
}
