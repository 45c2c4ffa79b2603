package org.frsim.debug.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Probes;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.isa.Disassembler;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;
import org.frsim.core.time.Scheduler;
import org.frsim.images.Symbols;

/** Writes a line for each instruction, device access and entry to a handler, as each finishes. */
public final class Trace implements Probes.Tracer {
  private static final int TIME_WIDTH = 12;
  private static final int EVENT_COLUMN = 50;
  private static final int RESULT_COLUMN = 80;

  private final Machine machine;
  private final Symbols symbols;
  private final TraceFilter filter;
  private final RepeatCollapser out;
  private final List<PartWatcher> parts = new ArrayList<>();
  private final RegisterFinder registers;
  private final StringBuilder line = new StringBuilder();

  private Trace(Machine machine, Symbols symbols, TraceFilter filter, Consumer<String> out) {
    this.machine = machine;
    this.symbols = symbols;
    this.filter = filter;
    this.out = new RepeatCollapser(out, " ".repeat(TIME_WIDTH + 1));
    registers = new RegisterFinder(machine);
  }

  /**
   * Starts tracing.
   *
   * @param alone whether nothing else sets a tracer during the run, in which case the JIT can run
   *     outside the filter's span of time
   */
  public static Trace start(
      Machine machine, Symbols symbols, TraceFilter filter, boolean alone, Consumer<String> out) {
    Trace trace = new Trace(machine, symbols, filter, out);
    if (filter.kinds().contains(TraceFilter.Kind.DEVICES)) {
      machine.bus().observeDevices(trace::accessed);
      trace.watchParts();
    }
    if (filter.kinds().equals(Set.of(TraceFilter.Kind.DEVICES))) {
      return trace;
    }
    if (alone) {
      trace.traceOnlyInSpan();
    } else {
      TracerPair.add(machine.probes(), trace);
    }
    return trace;
  }

  /** Writes the lines that are held back in case a loop goes on. */
  public void finish() {
    out.flush();
  }

  @Override
  public void executed(int pc, Instruction instruction) {
    if (!begin(TraceFilter.Kind.INSTRUCTIONS, pc)) {
      return;
    }
    line.append(Disassembler.at(pc, address -> machine.bus().peek(address, 2)).text());
    int written =
        instruction.registersWritten() | (instruction.flagsChanged != 0 ? 1 << Reg.PS : 0);
    for (int register = 0; register < Reg.COUNT; register++) {
      if ((written >>> register & 1) != 0 && register != Reg.PC) {
        padTo(RESULT_COLUMN);
        line.append(Reg.name(register)).append('=').append(Hex.word(machine.cpu().get(register)));
      }
    }
    endRepeatable(Integer.toUnsignedLong(pc));
  }

  @Override
  public void enteredHandler(int vector, int returnAddress) {
    if (begin(TraceFilter.Kind.INTERRUPTS, machine.cpu().pc)) {
      line.append("vector ").append(vector).append(", returns to ").append(Hex.word(returnAddress));
      out.addAlways(line.toString());
    }
  }

  private void accessed(int address, int size, int value, boolean write) {
    parts.forEach(PartWatcher::poll);
    if (!begin(TraceFilter.Kind.DEVICES, machine.cpu().pc)) {
      return;
    }
    Set<Register> reached = registers.reachedBy(address, size, write);
    if (!filter.devices().shows(address, size, reached, machine.bus().windowAt(address))) {
      return;
    }
    line.append(machine.isCpuRunning() ? "" : "dma ").append(write ? "write " : "read ");
    line.append(Hex.word(address));
    for (Register register : reached) {
      line.append(' ').append(register.device().name()).append('.').append(register.name());
    }
    line.append(" = 0x").append(Hex.word(value), 10 - 2 * size, 10);
    if (write && !filter.kinds().contains(TraceFilter.Kind.INSTRUCTIONS)) {
      // Equal writes may lie far apart, and each of them does something.
      out.addAlways(line.toString());
    } else {
      // The key is negative, unlike an instruction's, and differs if the value does.
      endRepeatable(
          Long.MIN_VALUE
              | (long) Objects.hash(machine.cpu().pc, address, write) << 32
              | Integer.toUnsignedLong(value));
    }
  }

  private void watchParts() {
    for (DeviceContext part : filter.devices().parts()) {
      if (machine.bus().memories().stream()
          .noneMatch(memory -> memory.name().equals(part.name()))) {
        parts.add(new PartWatcher(part, this::partChanged));
      }
    }
  }

  private void partChanged(String change) {
    if (begin(TraceFilter.Kind.DEVICES, machine.cpu().pc)) {
      out.addAlways(line.append(change).toString());
    }
  }

  private void endRepeatable(long key) {
    if (filter.collapseLoops()) {
      out.add(key, line.toString());
    } else {
      out.addAlways(line.toString());
    }
  }

  private void traceOnlyInSpan() {
    Scheduler scheduler = machine.scheduler();
    Probes probes = machine.probes();
    Probes.Tracer before = probes.tracer();
    // Early enough for the instruction that ends at or just after the first tick.
    long lead = 1000 * machine.cpuClock().period();
    long start = Math.max(scheduler.now(), filter.fromTick() - lead);
    scheduler.newHostEvent(() -> TracerPair.add(probes, this)).atTick(start);
    scheduler
        .newHostEvent(() -> probes.setTracer(before))
        .atTick(Math.max(start, filter.untilTick()));
  }

  /** Starts a line, unless it is filtered out or a debugger is running the past again. */
  private boolean begin(TraceFilter.Kind kind, int pc) {
    if (machine.ports().isMuted() || !filter.shows(kind, pc, machine.scheduler().now())) {
      return false;
    }
    String nanos = Long.toString(machine.scheduler().nowNanos());
    line.setLength(0);
    line.append(" ".repeat(Math.max(0, TIME_WIDTH - nanos.length()))).append(nanos).append(' ');
    line.append(Hex.word(pc)).append(' ').append(symbols.describe(pc).orElse("-"));
    padTo(EVENT_COLUMN);
    return true;
  }

  private void padTo(int column) {
    line.append(" ".repeat(Math.max(1, column - line.length())));
  }
}
