package org.frsim.core.wait;

import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.TestBoard;
import org.frsim.core.bus.Forecast;
import org.frsim.core.bus.Window;
import org.frsim.core.cpu.InterruptController;
import org.frsim.core.cpu.Timing;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Registers;
import org.frsim.core.isa.Reg;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;

/**
 * A board with things to wait for, reached through R11 to R14, and a periodic interrupt on vector
 * 16. It is also a timing model, whose stalls depend on the instruction before.
 */
final class PollingBoard implements InterruptController, Timing {
  static final int VARIABLES = 0x8000;

  /** Bit 0 flips at each interrupt. R11 points here. */
  static final int STATUS = 0x50000;

  /** Counts down from 0xFFFF every 4 cycles, and wraps with no event. R12 points here. */
  static final int DOWN_COUNT = STATUS + 4;

  /** Counts up every 7 cycles. R13 points here. */
  static final int UP_COUNT = STATUS + 8;

  /** Counts its own reads, and promises nothing. */
  static final int READ_COUNT = STATUS + 12;

  /** A watchdog's register, which notes the time of the last write. */
  static final int FEED = STATUS + 16;

  final TestBoard board;
  final Machine machine;

  /** The instructions that the timing model has been shown one by one. */
  long executed;

  private final Clock clock;
  private final Register status;
  private final Event tick;
  private final int tickCycles;
  private boolean requesting;
  private long fedAt;
  private int lastWord;
  private int lastWordAtIteration;

  PollingBoard(EngineKind engine, String source, int tickCycles, boolean timed) {
    this.tickCycles = tickCycles;
    board = new TestBoard(engine).load(source).vector(16, "handler");
    machine = board.machine;
    clock = machine.cpuClock();
    RegisterSpace space = new RegisterSpace(machine.rules(), STATUS, 0x100, "none");
    DeviceContext device = machine.newDevice("polled", "none");
    Registers registers = device.registers(space, 0);
    status = registers.byteWide("STATUS", 0);
    registers
        .half("DOWN", DOWN_COUNT - STATUS)
        .reads(this::downCount)
        .forecast(() -> Forecast.counting(-1, clock, nextMultipleOf(4), 4, downCount()));
    registers
        .word("UP", UP_COUNT - STATUS)
        .reads(() -> (int) (clock.cycles() / 7))
        .forecast(() -> Forecast.counting(1, clock, nextMultipleOf(7), 7, Integer.MAX_VALUE));
    Register reads = registers.word("READS", READ_COUNT - STATUS);
    reads.afterRead(() -> reads.set(reads.get() + 1));
    registers
        .word("FEED", FEED - STATUS)
        .onWrite(() -> fedAt = clock.cycles())
        .forecast(() -> Forecast.KEEP_ALIVE);
    tick = device.event("tick", this::expire).background();
    tick.afterCycles(clock, tickCycles);
    device.state(
        state -> {
          requesting = state.bool("requesting", requesting);
          fedAt = state.i64("fedAt", fedAt);
          lastWord = state.i32("lastWord", lastWord);
        });
    machine
        .bus()
        .map(
            List.of(Window.ram(0, TestBoard.SIZE, board.ram), Window.device(STATUS, 0x100, space)));
    machine.setInterruptController(this);
    machine.setTiming(timed ? this : null);
    board.cpu.set(11, STATUS);
    board.cpu.set(12, DOWN_COUNT);
    board.cpu.set(13, UP_COUNT);
    board.cpu.set(Reg.FP, VARIABLES);
    board.cpu.set(Reg.PS, 0x1F0010);
  }

  @Override
  public int level() {
    return requesting ? 20 : NO_REQUEST;
  }

  @Override
  public int vector() {
    return 16;
  }

  @Override
  public void accepted(int vector) {
    requesting = false;
  }

  @Override
  public boolean couldRequestBelow(int level) {
    return level > 20;
  }

  @Override
  public void accessed(int address, int size, boolean write) {}

  @Override
  public int retired(int pc, int word) {
    executed++;
    int stall = (lastWord + word) & 1;
    lastWord = word;
    return stall;
  }

  @Override
  public Path pathOf(List<Executed> instructions) {
    return addresses -> instructions.stream().mapToInt(in -> retired(in.pc(), in.word())).sum();
  }

  @Override
  public int enteredInterrupt() {
    return 0;
  }

  @Override
  public int worstStall() {
    return 1;
  }

  @Override
  public void startIteration() {
    lastWordAtIteration = lastWord;
  }

  @Override
  public long repeatableIterations() {
    return lastWord == lastWordAtIteration ? Long.MAX_VALUE : 0;
  }

  private int downCount() {
    return ~(int) (clock.cycles() / 4) & 0xFFFF;
  }

  private long nextMultipleOf(int cycles) {
    return (clock.cycles() / cycles + 1) * cycles;
  }

  private void expire() {
    requesting = true;
    status.set(status.get() ^ 1);
    tick.afterCycles(clock, tickCycles);
  }
}
