package org.frsim.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.GuestFault;
import org.frsim.core.cpu.CodeCache;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Engine;
import org.frsim.core.cpu.Exceptions;
import org.frsim.core.cpu.IdleLoops;
import org.frsim.core.cpu.Interpreter;
import org.frsim.core.cpu.InterruptController;
import org.frsim.core.cpu.InterruptSources;
import org.frsim.core.cpu.Probes;
import org.frsim.core.cpu.Timing;
import org.frsim.core.cpu.TrapHandler;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Instruction;
import org.frsim.core.isa.Reg;
import org.frsim.core.jit.Jit;
import org.frsim.core.port.Ports;
import org.frsim.core.rules.RuleChecker;
import org.frsim.core.rules.Violation;
import org.frsim.core.state.State;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Scheduler;
import org.frsim.core.wait.IdleLoopSkipper;
import org.frsim.core.wait.WaitSkipper;
import org.jspecify.annotations.Nullable;

/**
 * A CPU, a bus, virtual time and the devices that a board adds. One thread runs it. The CPU runs in
 * slices that end at the next event; between slices events fire, input arrives and interrupts are
 * taken. Where slices and runs happen to end never changes what the machine does.
 */
public final class Machine implements Stateful {
  /**
   * Bounds the delay of a pause or of live input, and keeps a slice within the range of the JIT's
   * budget.
   */
  public static final int MAX_SLICE_CYCLES = 1 << 19;

  private final Scheduler scheduler;
  private final Clock cpuClock;
  private final Cpu cpu = new Cpu();
  private final Bus bus = new Bus(this::endSlice);
  private final Ports ports = new Ports(this::endSlice);
  private final RuleChecker rules = new RuleChecker(() -> cpu.pc, this::stopForRule);
  private final Callbacks callbacks = new Callbacks();
  private final Probes probes = new Probes(cpu, callbacks);
  private final Interpreter interpreter = new Interpreter(cpu, bus, rules, probes, callbacks);
  private final List<DeviceContext> devices = new ArrayList<>();
  private Engine engine = interpreter;
  private @Nullable InterruptController interrupts;
  private IntSupplier boot = () -> 0;
  private @Nullable IntUnaryOperator startOverride;

  private boolean asleep;
  private long stallCycles;
  private boolean resetPending;
  private Reset pendingReset = Reset.OPERATION;
  private boolean exited;
  private int exitStatus;

  private @Nullable Stop stop;
  private volatile boolean pauseRequested;
  private long untilTick;
  private long sliceStartCycles;
  private long slicePeriod;
  private long sliceEndTick;

  public Machine(long ticksPerSecond, long cpuPeriod, EngineKind engineKind) {
    scheduler = new Scheduler(ticksPerSecond);
    cpuClock = scheduler.newClock("cpu", cpuPeriod);
    cpu.reset();
    if (engineKind != EngineKind.INTERPRETER) {
      WaitSkipper waits = new WaitSkipper(cpu, bus, probes, interpreter, scheduler, cpuClock);
      engine = new Jit(cpu, bus, probes, interpreter, waits, engineKind == EngineKind.EAGER);
    }
  }

  public Scheduler scheduler() {
    return scheduler;
  }

  /** After changing its period from a register handler, call {@link #endSlice}. */
  public Clock cpuClock() {
    return cpuClock;
  }

  public Cpu cpu() {
    return cpu;
  }

  public Bus bus() {
    return bus;
  }

  public Ports ports() {
    return ports;
  }

  public RuleChecker rules() {
    return rules;
  }

  public Probes probes() {
    return probes;
  }

  public List<DeviceContext> devices() {
    return Collections.unmodifiableList(devices);
  }

  /** Creates a device's context. The name is part of the snapshot format. */
  public DeviceContext newDevice(String name, String section) {
    DeviceContext device = new DeviceContext(this, name, section);
    devices.add(device);
    return device;
  }

  public void setInterruptController(InterruptController controller) {
    interrupts = controller;
    exceptions().setInterruptController(controller);
  }

  /** Null on a board whose interrupts a debugger cannot list or raise. */
  public @Nullable InterruptSources interruptSources() {
    return interrupts instanceof InterruptSources sources ? sources : null;
  }

  /** For the interrupt controller. The CPU stops for the request only if it now accepts it. */
  public void interruptLevelChanged() {
    engine.interruptLevelChanged();
  }

  Exceptions exceptions() {
    return interpreter.exceptions();
  }

  public void setTrapHandler(TrapHandler handler) {
    exceptions().setTrapHandler(handler);
    engine.invalidateAll();
  }

  /** Null, the default, makes each instruction cost just its Appendix E cycles. */
  public void setTiming(@Nullable Timing timing) {
    interpreter.dataPath().setTiming(timing);
    engine.invalidateAll();
  }

  /** The last step of every reset: it finds the address at which the CPU starts. */
  public void setBoot(IntSupplier entryAddress) {
    boot = entryAddress;
  }

  /** Lets the user choose the start. The function gets the address that the chip would use. */
  public void setStartOverride(@Nullable IntUnaryOperator override) {
    startOverride = override;
  }

  /** Resets the CPU and every device now. Memories and time are left alone. Not for devices. */
  public void reset(Reset level) {
    resetPending = false;
    pendingReset = Reset.OPERATION;
    asleep = false;
    stallCycles = 0;
    exited = false;
    exitStatus = 0;
    cpu.reset();
    DeviceContext.reset(devices, level);
    int start = boot.getAsInt();
    cpu.set(Reg.PC, startOverride == null ? start : startOverride.applyAsInt(start));
  }

  /** For devices: resets once the present instruction or event is over. */
  public void requestReset(Reset level) {
    resetPending = true;
    pendingReset = level.includes(pendingReset) ? level : pendingReset;
    endSlice();
  }

  /**
   * Stops the CPU after the present instruction, until {@link #wake}. No CPU cycles are counted
   * meanwhile.
   */
  public void sleep() {
    asleep = true;
    endSlice();
  }

  public void wake() {
    asleep = false;
  }

  public boolean isAsleep() {
    return asleep;
  }

  /** Stalls the CPU for this many cycles, as DMA does by taking the bus. Ignored while asleep. */
  public void stall(long cycles) {
    if (!asleep) {
      stallCycles += cycles;
      endSlice();
    }
  }

  /** Ends the run, because the firmware has exited with this status. */
  public void exit(int status) {
    exited = true;
    exitStatus = status;
    devices.forEach(DeviceContext::halted);
    endSlice();
  }

  public boolean hasExited() {
    return exited;
  }

  /** Makes {@link #run} return after the present instruction or event. For the board's thread. */
  public void stop(Stop.Reason reason, String message) {
    if (stop == null) {
      stop = new Stop(reason, cpu.pc, 0, message);
    }
    endSlice();
  }

  /** Makes the present or next {@link #run} return soon. Any thread may call it. */
  public void pause() {
    pauseRequested = true;
    ports.wake();
  }

  /**
   * Ends the slice after the present instruction, so that events, input and interrupts are handled.
   */
  public void endSlice() {
    cpu.cycleLimit = 0;
    engine.sliceEnded();
  }

  /** Whether the CPU, rather than an event or the host, is making the bus access under way. */
  public boolean isCpuRunning() {
    return slicePeriod != 0 || exceptions().isEntering();
  }

  /** Whether the bus access under way is the CPU's, to its stack or its vector table. */
  public boolean isAccessingStackOrVectors() {
    return exceptions().isEntering()
        || (isCpuRunning() && Instruction.decode(bus.peek(cpu.pc, 2)).accessesStack());
  }

  /**
   * The tick until which nothing happens unless input arrives. If the CPU is busy, that is the
   * present.
   */
  public long idleUntil() {
    return (asleep || (cpu.idleLoopLength != 0 && !isInterruptDue())) && !resetPending
        ? Math.min(scheduler.nextEventTime(), ports.nextRecordedInputTick())
        : scheduler.now();
  }

  /**
   * Runs until the first instruction boundary at or after the tick, until the instruction count
   * since power-on reaches the limit, or until something stops it. {@link Long#MAX_VALUE} is no
   * limit.
   */
  public Stop run(long untilTick, long untilInstructions) {
    this.untilTick = untilTick;
    while (true) {
      try {
        Stop result = advance(untilInstructions);
        if (result != null) {
          return result;
        }
      } catch (GuestFault fault) {
        devices.forEach(DeviceContext::halted);
        stop(Stop.Reason.CRASHED, String.valueOf(fault.getMessage()));
      }
    }
  }

  /** Brings the time limit of the run under way forward to this tick. For the board's thread. */
  public void runNoFurtherThan(long tick) {
    untilTick = Math.min(untilTick, tick);
    callbacks.eventDueAt(tick);
  }

  public State save() {
    return StateVisitor.save(this);
  }

  /**
   * Restores a state that was saved from the same kind of board. If that fails, the machine must
   * not be run.
   */
  public void restore(State state) {
    StateVisitor.restore(this, state);
    stop = null;
    probes.rearmBreakpoint();
    devices.forEach(DeviceContext::restored);
    ports.wake();
  }

  @Override
  public void visitState(StateVisitor state) {
    cpu.visitState(state.within("cpu"));
    scheduler.visitState(state.within("time"));
    bus.visitState(state.within("memory"));
    StateVisitor own = state.within("machine");
    asleep = own.bool("asleep", asleep);
    stallCycles = Math.max(0, own.i64("stallCycles", stallCycles));
    resetPending = own.bool("resetPending", resetPending);
    pendingReset = own.choice("pendingReset", pendingReset);
    exited = own.bool("exited", exited);
    exitStatus = own.i32("exitStatus", exitStatus);
    for (DeviceContext device : devices) {
      device.visitState(state);
    }
  }

  /**
   * Does the next thing that is due: a reset, an event, an input or a slice. Returns null unless
   * the run is over.
   */
  private @Nullable Stop advance(long untilInstructions) {
    if (stop != null) {
      Stop result = stop;
      stop = null;
      return result;
    }
    long now = scheduler.now();
    if (resetPending) {
      reset(pendingReset);
    } else if (scheduler.nextEventTime() <= now) {
      scheduler.advanceTo(now);
    } else if (exited) {
      return new Stop(Stop.Reason.EXITED, cpu.pc, exitStatus, "");
    } else if (cpu.instructions >= untilInstructions) {
      return stopped(Stop.Reason.INSTRUCTION_LIMIT, "");
    } else if (now >= untilTick) {
      return stopped(Stop.Reason.TIME_LIMIT, "");
    } else if (pauseRequested) {
      pauseRequested = false;
      return stopped(Stop.Reason.PAUSED, "");
    } else if (!ports.deliverOne(now)) {
      long deadline =
          Math.min(untilTick, Math.min(scheduler.nextEventTime(), ports.nextReplayTick()));
      return runCpu(deadline, untilInstructions - cpu.instructions);
    }
    return null;
  }

  private @Nullable Stop runCpu(long deadline, long instructionsLeft) {
    long period = cpuClock.period();
    if (asleep || period == 0) {
      if (nothingCanEndWait(InterruptController.NO_REQUEST)) {
        return stopped(Stop.Reason.STUCK, "the CPU is in a standby that nothing can end");
      }
      if (deadline == Scheduler.NEVER) {
        return stopped(Stop.Reason.WAITING, "");
      }
      scheduler.advanceTo(deadline);
      return null;
    }
    if (cpu.idleLoopLength != 0 && !IdleLoops.closesAt(cpu, bus)) {
      cpu.idleLoopLength = 0;
    }
    long cyclesLeft = (deadline - scheduler.now() - 1) / period + 1;
    if (stallCycles > 0) {
      long held = Math.min(stallCycles, cyclesLeft);
      stallCycles -= held;
      pass(held, period);
    } else if (interrupts != null && isInterruptDue()) {
      takeInterrupt(interrupts, period);
    } else if (cpu.idleLoopLength != 0 && nothingCanEndWait(cpu.acceptedBelow())) {
      return stopped(Stop.Reason.STUCK, "the CPU is in a loop on itself that nothing can end");
    } else if (cpu.idleLoopLength != 0
        && deadline == Scheduler.NEVER
        && instructionsLeft > Long.MAX_VALUE / 2) {
      return stopped(Stop.Reason.WAITING, "");
    } else if (!skipIdleLoop(cyclesLeft, instructionsLeft, period)) {
      // No instruction takes less than a cycle, so a cycle limit also keeps the instruction limit.
      // A delay slot runs alone, as an interrupt may be waiting for it.
      long longest = cpu.inDelaySlot ? 1 : MAX_SLICE_CYCLES;
      runSlice(Math.min(Math.min(cyclesLeft, instructionsLeft), longest), period);
    }
    return null;
  }

  private void runSlice(long cycles, long period) {
    long start = scheduler.now();
    sliceStartCycles = cpu.cycles;
    slicePeriod = period;
    sliceEndTick = start + cycles * period;
    cpu.cycleLimit = cpu.cycles + cycles;
    cpu.idleLoopLength = 0;
    scheduler.setRunner(callbacks);
    try {
      engine.run();
    } finally {
      scheduler.setRunner(null);
      slicePeriod = 0;
      scheduler.advanceTo(start + (cpu.cycles - sliceStartCycles) * period);
    }
  }

  private void takeInterrupt(InterruptController controller, long period) {
    long before = cpu.cycles;
    int vector = controller.vector();
    exceptions().interrupt(vector, controller.level());
    controller.accepted(vector);
    scheduler.advanceTo(scheduler.now() + (cpu.cycles - before) * period);
  }

  private boolean skipIdleLoop(long cyclesLeft, long instructionsLeft, long period) {
    if (cpu.idleLoopLength == 0) {
      return false;
    }
    Timing timing = interpreter.dataPath().timing();
    long cycles = IdleLoopSkipper.skip(cpu, bus, probes, timing, cyclesLeft, instructionsLeft);
    scheduler.advanceTo(scheduler.now() + cycles * period);
    return cycles > 0;
  }

  private void pass(long cycles, long period) {
    cpu.cycles += cycles;
    scheduler.advanceTo(scheduler.now() + cycles * period);
  }

  /** Whether the CPU takes an interrupt before its next instruction. */
  public boolean isInterruptDue() {
    return interrupts != null && !cpu.inDelaySlot && interrupts.level() < cpu.acceptedBelow();
  }

  private boolean nothingCanEndWait(int acceptedBelow) {
    if (scheduler.hasWorkPending() || cpu.isStepTracing()) {
      return false;
    }
    return interrupts == null
        || !interrupts.couldRequestBelow(acceptedBelow)
        || (scheduler.nextEventTime() == Scheduler.NEVER && !ports.mayReceive());
  }

  private Stop stopped(Stop.Reason reason, String message) {
    return new Stop(reason, cpu.pc, 0, message);
  }

  private void stopForRule(Violation violation) {
    stop(Stop.Reason.RULE_BROKEN, violation.rule().id() + ": " + violation.detail());
  }

  /** The callbacks that the scheduler, the interpreter and the probes make to the machine. */
  private final class Callbacks implements Scheduler.Runner, Interpreter.Host, CodeCache {
    @Override
    public long ticksAhead() {
      return (cpu.cycles - sliceStartCycles) * slicePeriod;
    }

    @Override
    public void eventDueAt(long tick) {
      if (tick < sliceEndTick) {
        endSlice();
      }
    }

    @Override
    public void modeChanged() {
      if (cpu.isStepTracing() || (interrupts != null && interrupts.level() < cpu.acceptedBelow())) {
        endSlice();
      }
    }

    @Override
    public void breakpointHit() {
      stop(Stop.Reason.BREAKPOINT, "");
    }

    @Override
    public void invalidate(int address) {
      engine.invalidate(address);
    }

    @Override
    public void invalidateAll() {
      engine.invalidateAll();
    }
  }
}
