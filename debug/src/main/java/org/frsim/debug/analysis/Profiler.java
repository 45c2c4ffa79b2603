package org.frsim.debug.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.time.Event;
import org.frsim.debug.stack.Backtrace;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.stack.Unwinder;
import org.frsim.debug.tasks.SampledTasks;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.Scope;

/**
 * Samples the call stack in board time, so the JIT runs between samples and a profile is exactly
 * repeatable. Each sample stands for the CPU's cycles until the next.
 */
public final class Profiler {
  /** For {@code interval}: sample closely at first, and more widely as the run grows long. */
  public static final int ADAPTIVE = 0;

  private static final int FIRST_INTERVAL = 50;

  /** With shallow stacks, the adaptive interval is the run so far divided by this. */
  private static final int SAMPLES_PER_RUN_SO_FAR = 1000;

  /** Stacks that are deeper than this on average cost more to unwind, so are sampled less often. */
  private static final int SHALLOW_FRAMES = 8;

  private static final int MAX_CACHED_SITES = 50_000;
  private static final int MAX_DEPTH = 128;

  private final Machine machine;
  private final Symbols symbols;
  private final DebugInfo info;
  private final long interval;
  private final SampledTasks tasks;
  private final Unwinder unwinder;
  private final Event alarm;
  private final CallTree tree = new CallTree();
  private final long firstCycle;

  /** Uneven intervals keep the samples from falling into step with a loop or a timer. */
  private final SplittableRandom jitter = new SplittableRandom(1);

  /** For each place in the code, its function and then those inlined there. */
  private final Map<Integer, List<CallTree.Function>> functionsBySite = new HashMap<>();

  private long samples;
  private long framesUnwound;
  private CallTree.Node current;
  private long sampledAtCycle;
  private boolean dormant;

  /** Starts sampling, on average every {@code interval} cycles. */
  public Profiler(Machine machine, Program program, Symbols symbols, long interval) {
    this.machine = machine;
    this.symbols = symbols;
    info = program.debugInfo();
    this.interval = interval;
    unwinder = new Unwinder(machine, symbols);
    tasks = new SampledTasks(machine, program, symbols, unwinder);
    firstCycle = machine.cpu().cycles;
    sampledAtCycle = firstCycle;
    current = tree.nodeFor(stack());
    alarm = machine.scheduler().newHostEvent(this::sample);
    alarm.atTick(machine.scheduler().now());
    for (DeviceContext device : machine.devices()) {
      device.declaredSignals().forEach(signal -> signal.onChange(high -> rouse()));
    }
  }

  /** Writes the profile so far in speedscope's file format. */
  public void writeSpeedscope(String name, Consumer<String> out) {
    settle();
    tree.writeSpeedscope(name, out);
  }

  private void sample() {
    if (!machine.ports().isMuted()) {
      settle();
      current = tree.nodeFor(stack());
    }
    // While the board is idle, sampling pauses so that it can jump ahead or wait for input. Only an
    // event or a signal can wake it, so the next sample is taken after either of those.
    long now = machine.scheduler().now();
    long next = now + nextInterval() * Math.max(1, machine.cpuClock().period());
    dormant = !dormant && machine.idleUntil() > next;
    alarm.atTick(dormant ? machine.idleUntil() : next);
  }

  private void rouse() {
    if (dormant) {
      alarm.atTick(machine.scheduler().now());
    }
  }

  private void settle() {
    current.add(Math.max(0, machine.cpu().cycles - sampledAtCycle));
    sampledAtCycle = machine.cpu().cycles;
  }

  private long nextInterval() {
    long mean = interval;
    if (mean == ADAPTIVE) {
      mean = Math.max(FIRST_INTERVAL, (sampledAtCycle - firstCycle) / SAMPLES_PER_RUN_SO_FAR);
      // The depth of the last stack alone would make deep stacks stand for more than their share.
      mean = mean * Math.max(SHALLOW_FRAMES, framesUnwound / samples) / SHALLOW_FRAMES;
    }
    return mean + jitter.nextLong(-(mean / 2), mean / 2 + 1);
  }

  /** Outermost first, inlined calls included. */
  private List<CallTree.Function> stack() {
    Backtrace backtrace = unwinder.backtrace(CallFrame.of(machine.cpu()), MAX_DEPTH);
    List<CallFrame> frames = backtrace.frames();
    samples++;
    framesUnwound += frames.size();
    List<CallTree.Function> stack = new ArrayList<>();
    String task = tasks.labelOf(backtrace);
    if (!task.isEmpty()) {
      stack.add(new CallTree.Function(task, "", 0));
    }
    for (int i = frames.size() - 1; i >= 0; i--) {
      stack.addAll(functionsIn(frames.get(i)));
    }
    return stack;
  }

  private List<CallTree.Function> functionsIn(CallFrame frame) {
    List<CallTree.Function> functions = functionsBySite.get(frame.site());
    if (functions == null) {
      if (functionsBySite.size() == MAX_CACHED_SITES) {
        functionsBySite.clear();
      }
      functions = lookUp(frame);
      functionsBySite.put(frame.site(), functions);
    }
    return functions;
  }

  private List<CallTree.Function> lookUp(CallFrame frame) {
    List<CallTree.Function> functions = new ArrayList<>();
    Scope scope = info.scopeAt(frame.site()).orElse(null);
    if (scope == null) {
      Symbol symbol = symbols.containing(frame.site()).orElse(null);
      functions.add(
          new CallTree.Function(symbol == null ? Hex.word(frame.pc()) : symbol.name(), "", 0));
    }
    for (; scope != null; scope = scope.parent()) {
      if (scope.kind() != Scope.Kind.BLOCK) {
        functions.add(0, new CallTree.Function(scope.name(), scope.file(), scope.line()));
      }
    }
    return functions;
  }
}
