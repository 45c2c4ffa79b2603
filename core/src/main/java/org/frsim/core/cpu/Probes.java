package org.frsim.core.cpu;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.frsim.core.isa.Instruction;
import org.jspecify.annotations.Nullable;

/** A debugger's hooks into execution. None changes what the firmware does or sees. */
public final class Probes {
  /** Sees each instruction. While one is set, everything runs on the interpreter. */
  public interface Tracer {
    /** The instruction at {@code pc} has run; the CPU holds its results and the next PC. */
    void executed(int pc, Instruction instruction);

    /** The CPU has entered a handler, from an instruction or an interrupt, and is at its start. */
    default void enteredHandler(int vector, int returnAddress) {}
  }

  /** Sees a few chosen instructions, while all other code stays on the JIT. */
  public interface Observer {
    /** The answer may change only when the code at the address does. */
    boolean observes(int address);

    /** The observed instruction at the PC is about to run, and the registers are exact. */
    void beforeInstruction();
  }

  private static final int FILTER_BITS = 4096;

  private final Cpu cpu;
  private final CodeCache engine;
  private final Map<Integer, BooleanSupplier> breakpoints = new HashMap<>();
  private final BitSet breakpointFilter = new BitSet(FILTER_BITS);
  private @Nullable Tracer tracer;
  private @Nullable ExecutionCounts counts;
  private @Nullable Observer observer;
  private int[] sortedBreakpoints = {};
  private long passedAtInstruction = -1;
  private int passedAtPc;

  public Probes(Cpu cpu, CodeCache engine) {
    this.cpu = cpu;
    this.engine = engine;
  }

  /**
   * Asks {@code shouldStop} before the instruction at the address runs, once per arrival. It sees
   * exact registers and may change them. If it returns true the run stops there, and the next run
   * continues past it.
   */
  public void setBreakpoint(int address, BooleanSupplier shouldStop) {
    breakpoints.put(address, shouldStop);
    sortBreakpoints();
    breakpointFilter.set(filterIndex(address));
    engine.invalidate(address);
  }

  public void clearBreakpoint(int address) {
    breakpoints.remove(address);
    sortBreakpoints();
    breakpointFilter.clear();
    breakpoints.keySet().forEach(other -> breakpointFilter.set(filterIndex(other)));
    engine.invalidate(address);
  }

  /** Whether the instruction must be left to the interpreter, for a breakpoint or the observer. */
  public boolean hasBreakpoint(int address) {
    return isBreakpoint(address) || (observer != null && observer.observes(address));
  }

  /** Makes the next run pass a breakpoint on the present instruction without stopping. */
  public void passBreakpoint() {
    passedAtInstruction = cpu.instructions;
    passedAtPc = cpu.pc;
  }

  /** Undoes {@link #passBreakpoint}, as a restore does. */
  public void rearmBreakpoint() {
    passedAtInstruction = -1;
  }

  public void setTracer(@Nullable Tracer tracer) {
    this.tracer = tracer;
  }

  public @Nullable Tracer tracer() {
    return tracer;
  }

  public void setObserver(@Nullable Observer observer) {
    this.observer = observer;
    engine.invalidateAll();
  }

  public @Nullable Observer observer() {
    return observer;
  }

  /** Starts or stops counting how often each instruction runs. The JIT counts too. */
  public void setCounts(@Nullable ExecutionCounts counts) {
    this.counts = counts;
    engine.invalidateAll();
  }

  public @Nullable ExecutionCounts counts() {
    return counts;
  }

  public boolean isActive() {
    return tracer != null || counts != null || sortedBreakpoints.length > 0 || observer != null;
  }

  /** How many half-words of straight code from this address on no probe needs to see. */
  int unprobedHalfWords(int address) {
    if (tracer != null || counts != null || observer != null) {
      return 0;
    }
    int found = Arrays.binarySearch(sortedBreakpoints, address);
    int next = found >= 0 ? found : ~found;
    return next == sortedBreakpoints.length
        ? Integer.MAX_VALUE
        : (sortedBreakpoints[next] - address) >>> 1;
  }

  boolean stopsHere() {
    boolean stops = breakpointStops();
    if (!stops && observer != null && observer.observes(cpu.pc)) {
      observer.beforeInstruction();
    }
    return stops;
  }

  private void sortBreakpoints() {
    sortedBreakpoints = new int[breakpoints.size()];
    int count = 0;
    for (int address : breakpoints.keySet()) {
      sortedBreakpoints[count++] = address;
    }
    Arrays.sort(sortedBreakpoints);
  }

  private boolean isBreakpoint(int address) {
    return breakpointFilter.get(filterIndex(address)) && breakpoints.containsKey(address);
  }

  private boolean breakpointStops() {
    if (!isBreakpoint(cpu.pc)
        || (passedAtInstruction == cpu.instructions && passedAtPc == cpu.pc)) {
      return false;
    }
    passBreakpoint();
    return Objects.requireNonNull(breakpoints.get(cpu.pc)).getAsBoolean();
  }

  private static int filterIndex(int address) {
    return (address >>> 1) % FILTER_BITS;
  }
}
