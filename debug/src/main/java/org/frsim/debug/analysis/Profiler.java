package org.frsim.debug.analysis;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.time.Event;
import org.frsim.debug.stack.CallFrame;
import org.frsim.debug.stack.Unwinder;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.frsim.images.dwarf.DebugInfo;
import org.frsim.images.dwarf.Scope;

/**
 * Samples the call stack in board time, so the JIT runs between samples and a profile is exactly
 * repeatable. Each sample stands for the CPU's cycles until the next.
 */
public final class Profiler {
  /** For {@code interval}: sample closely at first, and more widely as the run grows long. */
  public static final int ADAPTIVE = 0;

  private static final int FIRST_INTERVAL = 50;
  private static final int SAMPLES_PER_RUN_SO_FAR = 10_000;
  private static final int MAX_DEPTH = 128;

  private final Machine machine;
  private final Symbols symbols;
  private final DebugInfo info;
  private final long interval;
  private final Unwinder unwinder;
  private final Event alarm;
  private final CallTree tree = new CallTree();
  private final long firstCycle;

  /** Uneven intervals keep the samples from falling into step with a loop or a timer. */
  private final SplittableRandom jitter = new SplittableRandom(1);

  private CallTree.Node current;
  private long sampledAtCycle;
  private boolean dormant;

  /** Starts sampling, on average every {@code interval} cycles. */
  public Profiler(Machine machine, Symbols symbols, DebugInfo info, long interval) {
    this.machine = machine;
    this.symbols = symbols;
    this.info = info;
    this.interval = interval;
    unwinder = new Unwinder(machine, symbols);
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
    // An idle board must stay free to jump ahead, or to wait for input. Only an event or a signal
    // can end that, and the sample after either one sees whether it did.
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
    long mean =
        interval != ADAPTIVE
            ? interval
            : Math.max(FIRST_INTERVAL, (sampledAtCycle - firstCycle) / SAMPLES_PER_RUN_SO_FAR);
    return mean + jitter.nextLong(-(mean / 2), mean / 2 + 1);
  }

  /** Outermost first, inlined calls included. */
  private List<CallTree.Function> stack() {
    List<CallTree.Function> stack = new ArrayList<>();
    for (CallFrame frame : unwinder.frames(MAX_DEPTH)) {
      int site = frame.site();
      Scope scope = info.scopeAt(site).orElse(null);
      if (scope == null) {
        String name = symbols.containing(site).map(Symbol::name).orElse(Hex.word(frame.pc()));
        stack.add(new CallTree.Function(name, "", 0));
      }
      for (; scope != null; scope = scope.parent()) {
        if (scope.kind() != Scope.Kind.BLOCK) {
          stack.add(new CallTree.Function(scope.name(), scope.file(), scope.line()));
        }
      }
    }
    Collections.reverse(stack);
    return stack;
  }
}
