package org.frsim.debug.history;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Probes;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.jspecify.annotations.Nullable;

/**
 * Iterates backwards over the instructions that the CPU has executed. Compiled code does not record
 * them, so earlier and earlier chunks of the history are replayed on the interpreter. That changes
 * the state of the machine: the caller must seek to the moment it wants afterwards.
 */
public final class Trail {
  private static final int STEP_TRACE = 12;
  private static final int FIRST_CHUNK = 1 << 9;
  private static final int LONGEST_CHUNK = 1 << 17;

  /**
   * An instruction, or the entry to an interrupt's handler.
   *
   * @param instruction null for an interrupt
   * @param vector the handler that it entered, or -1
   * @param inDelaySlot whether the instruction stood in a delay slot
   * @param tick the time before it; {@code instructions}, {@code pc} and {@code sp} are also the
   *     values before it
   */
  public record Entry(
      long tick,
      long instructions,
      int pc,
      int sp,
      @Nullable Instruction instruction,
      int vector,
      boolean inDelaySlot,
      int nextPc,
      int nextSp) {
    public boolean is(Operation operation) {
      return instruction != null && instruction.operation == operation;
    }
  }

  /**
   * A part of the run that the trail leaves out: a function call that the debugger made.
   *
   * @param context the registers both before and after it
   */
  public record Gap(Moment start, Moment end, CpuContext context) {
    private boolean covers(long endTick) {
      return endTick > start.tick() && endTick <= end.tick();
    }
  }

  private final History history;
  private final List<Gap> gaps;
  private final Machine machine;
  private final List<Entry> entries = new ArrayList<>();
  private long endTick;
  private long endInstructions;
  private int chunkInstructions = FIRST_CHUNK;

  /** Starts at the machine's current moment. */
  public Trail(History history) {
    this(history, List.of());
  }

  /** The gaps must be in the order of time. */
  public Trail(History history, List<Gap> gaps) {
    this.gaps = gaps;
    this.history = history;
    this.machine = history.machine();
    this.endTick = history.now().tick();
    this.endInstructions = history.now().instructions();
  }

  /** The previous entry, without consuming it, or null at the beginning of history. */
  public @Nullable Entry peek() {
    while (entries.isEmpty() && endTick > history.beginning().tick()) {
      traceEarlierChunk();
    }
    return entries.isEmpty() ? null : entries.get(entries.size() - 1);
  }

  public @Nullable Entry take() {
    return peek() == null ? null : entries.remove(entries.size() - 1);
  }

  private void traceEarlierChunk() {
    for (int i = gaps.size() - 1; i >= 0; i--) {
      Gap gap = gaps.get(i);
      if (gap.covers(endTick)) {
        endTick = gap.start().tick();
        endInstructions = gap.start().instructions();
      }
    }
    Probes probes = machine.probes();
    Probes.Tracer outer = probes.tracer();
    try {
      probes.setTracer(null);
      history.seekInstruction(endInstructions - chunkInstructions);
      history.checkpoint();
      Moment start = history.now();
      probes.setTracer(new Recorder());
      history.rerun(endTick, false);
      endTick = start.instructions() < endInstructions ? start.tick() : Long.MIN_VALUE;
      endInstructions = start.instructions();
      chunkInstructions = Math.min(LONGEST_CHUNK, chunkInstructions * 8);
    } finally {
      probes.setTracer(outer);
    }
  }

  private final class Recorder implements Probes.Tracer {
    private final Cpu cpu = machine.cpu();
    private long tick = machine.scheduler().now();
    private long instructions = cpu.instructions;
    private int sp = cpu.get(Reg.SP);
    private boolean inDelaySlot = cpu.inDelaySlot;
    private int trap = -1;
    private int nextGap;

    @Override
    public void executed(int pc, Instruction instruction) {
      add(pc, instruction, trap, machine.scheduler().now());
      trap = -1;
    }

    @Override
    public void enteredHandler(int vector, int returnAddress) {
      if (!machine.isCpuRunning()) {
        // The handler entry has not been charged its cycles yet. Seeking to the next tick lands
        // after it.
        add(returnAddress, null, vector, machine.scheduler().now() + 1);
      } else if (cpu.isStepTracing() && vector == STEP_TRACE) {
        // This trap follows its instruction with no boundary between them.
        sp = cpu.get(Reg.SP);
        tick = machine.scheduler().now() + 1;
      } else {
        trap = vector;
      }
    }

    private void add(int pc, @Nullable Instruction instruction, int vector, long end) {
      while (nextGap < gaps.size() && gaps.get(nextGap).end().tick() < end) {
        nextGap++;
      }
      if (nextGap < gaps.size() && gaps.get(nextGap).covers(end)) {
        Gap gap = gaps.get(nextGap);
        tick = gap.end().tick();
        instructions = gap.end().instructions();
        sp = gap.context().get(Reg.SP);
        inDelaySlot = gap.context().isInDelaySlot();
        return;
      }
      entries.add(
          new Entry(
              tick,
              instructions,
              pc,
              sp,
              instruction,
              vector,
              inDelaySlot,
              cpu.pc,
              cpu.get(Reg.SP)));
      tick = end;
      instructions = cpu.instructions;
      sp = cpu.get(Reg.SP);
      inDelaySlot = cpu.inDelaySlot;
    }
  }
}
