package org.frsim.emulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.device.Reset;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Ports;
import org.frsim.core.state.State;
import org.frsim.core.state.StateException;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Scheduler;
import org.frsim.debug.Debugger;
import org.frsim.debug.history.BoardStop;
import org.frsim.emulation.history.EmulationHistory;
import org.frsim.emulation.history.HistoryBudget;
import org.frsim.emulation.history.Rewindable;
import org.frsim.emulation.link.FrameObserver;
import org.frsim.emulation.link.LinkedBoard;
import org.frsim.emulation.link.Links;
import org.frsim.net.spec.NetSpec;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * Boards that run together. It owns them, the links between them, their time, their limits and
 * their history, and {@link #run} is the one loop that moves them. It belongs to one thread; only
 * {@link #pause} and {@link #close} may be called from others.
 *
 * <p>Set it up in this order: {@link #connect}, {@link #startHistory}, then run it.
 */
public final class Emulation implements AutoCloseable {
  private static final long IDLE_WAIT_NANOS = 1_000_000_000;

  private final List<EmulatedBoard> boards;
  private final State savedLinks;
  private @Nullable Links links;
  private volatile @Nullable LockStep lockStep;
  private @Nullable EmulationHistory history;
  private @Nullable Debugger debugger;
  private @Nullable Pacer pacer;
  private boolean paced;
  private boolean running;

  /** Adopts boards, which may have been built apart and stand at different times. */
  public Emulation(List<EmulatedBoard> boards) {
    this(boards, EmulationState.NO_LINKS);
  }

  /** Adopts restored boards. What was in flight between them returns with {@link #connect}. */
  public Emulation(List<EmulatedBoard> boards, State savedLinks) {
    this.boards = List.copyOf(boards);
    this.savedLinks = savedLinks;
    for (EmulatedBoard board : boards) {
      board.machine().ports().shareWakeUpsWith(firstPorts());
    }
  }

  public List<EmulatedBoard> boards() {
    return boards;
  }

  /** What is in flight between the boards of the snapshot that this emulation was built from. */
  public State savedLinks() {
    return savedLinks;
  }

  /**
   * Puts the boards on a network and lays their wires. Several boards must be connected before they
   * run. Throws {@code NetException} if the far end cannot be opened.
   *
   * @param spec null for no far end, and for the faults that the boards were saved with, if any
   */
  public Links connect(@Nullable NetSpec spec, Consumer<String> notices) {
    if (links != null || history != null) {
      throw new IllegalStateException("an emulation is connected once, before its history starts");
    }
    try {
      links =
          new Links(
              boards,
              spec != null ? spec : new NetSpec(null, Links.savedFaults(savedLinks)),
              notices,
              savedLinks);
    } catch (StateException e) {
      throw new UsageException("the saved network is damaged: " + e.getMessage(), e);
    }
    if (boards.size() > 1) {
      lockStep = new LockStep(links);
    }
    return links;
  }

  /** Null for a lone board with no network. */
  public @Nullable Links links() {
    return links;
  }

  /** Shows the observer a lone board's cable, or each frame that enters the switch of several. */
  public void observeFrames(FrameObserver observer) {
    if (boards.size() > 1) {
      sharedLinks().observeSwitch(observer);
    } else {
      Scheduler time = boards.get(0).machine().scheduler();
      boards.get(0).ethernet().watch((frame, fromBoard) -> observer.passed(time.nowNanos(), frame));
    }
  }

  /**
   * Sets limits that hold in every later run, whichever board it is for. They only ever tighten.
   */
  public void limit(RunLimits limits) {
    limits.board().tightenLimits(limits);
  }

  /** Keeps board time level with the host's clock from now on. */
  public void paceInRealTime() {
    paced = true;
  }

  /**
   * Runs all boards until the limits or the standing ones are reached, one of them stops, or {@link
   * #pause} is called. Only a clean exit of another board than the limits' own lets the run go on.
   * If all wait for input, so does this. If a board's hook threw an exception, this throws it.
   */
  public StopEvent run(RunLimits until) {
    while (true) {
      StopEvent event = paced ? advancePaced(until) : advance(until, true);
      rethrowHookFailures();
      if (event.reason() != Stop.Reason.WAITING) {
        return event;
      }
      awaitInput(IDLE_WAIT_NANOS);
    }
  }

  /**
   * Runs until a time of the links, however many boards exit with 0 on the way.
   *
   * @return what ended the run before that time, or null
   */
  public @Nullable StopEvent runNetworkUntil(long time) {
    Links network = Objects.requireNonNull(links);
    for (LinkedBoard lead : network.boards()) {
      StopEvent event;
      do {
        event = run(RunLimits.untilTick(lead.board(), lead.tickOf(time)));
      } while (event.isPause());
      if (event.reason() == Stop.Reason.TIME_LIMIT && lead.now() >= time) {
        break;
      } else if (event.reason() != Stop.Reason.EXITED || event.stop().status() != 0) {
        return event;
      }
    }
    network.advanceTo(time);
    return null;
  }

  /** Makes the present or next {@link #run} return soon. */
  public void pause() {
    LockStep several = lockStep;
    if (several == null) {
      boards.get(0).machine().pause();
    } else {
      several.pause();
      firstPorts().wake();
    }
  }

  /** Whether a run is under way, as it is for a hook. */
  public boolean isRunning() {
    return running;
  }

  /** Pulses a board's reset pin. */
  public void reset(EmulatedBoard board) {
    board.machine().reset(Reset.PIN);
    forgetStop(board);
  }

  /** The boards, and what is in flight between them. */
  public EmulationState save() {
    List<State> states = new ArrayList<>();
    for (EmulatedBoard board : boards) {
      states.add(board.machine().save());
    }
    return new EmulationState(
        states, boards.size() > 1 ? StateVisitor.save(sharedLinks()) : EmulationState.NO_LINKS);
  }

  /** Throws {@link StateException} for a state that does not fit, and is then left unusable. */
  public void restore(EmulationState state) {
    for (int i = 0; i < boards.size(); i++) {
      boards.get(i).machine().restore(state.boards().get(i));
      forgetStop(boards.get(i));
    }
    if (boards.size() > 1) {
      StateVisitor.restore(sharedLinks(), state.links());
    }
  }

  /**
   * Starts keeping a history, unless one is kept already. In that case the budget replaces its own.
   */
  public EmulationHistory startHistory(HistoryBudget budget) {
    if (history != null) {
      history.allow(budget);
      return history;
    }
    EmulationState state = save();
    history = new EmulationHistory(new Past(), budget, () -> state);
    history.stateAtBeginning();
    return history;
  }

  /**
   * Starts the small history from which a lone board's crash is explained. Where the board can be
   * built again, not even its present state is saved, so nothing may have changed it yet.
   */
  public void startCrashHistory() {
    Supplier<EmulationState> powerOn = boards.get(0).powerOnState();
    if (powerOn != null && history == null && boards.size() == 1) {
      history = new EmulationHistory(new Past(), HistoryBudget.CRASH_ONLY, powerOn);
    } else {
      startHistory(HistoryBudget.CRASH_ONLY);
    }
  }

  /** Null until {@link #startHistory}. */
  public @Nullable EmulationHistory history() {
    return history;
  }

  /** The emulation's one debugger, which all front ends share. The first call makes it. */
  public Debugger debugger() {
    if (debugger == null) {
      debugger = new Debugger(new DebugControl(this, startHistory(HistoryBudget.DEBUGGING)));
    }
    return debugger;
  }

  /** Closes the network's far end and the boards. */
  @Override
  public void close() {
    if (links != null) {
      links.closeFarEnd();
    }
    for (EmulatedBoard board : boards) {
      board.close();
    }
  }

  BoardStop toBoardStop(StopEvent event) {
    return new BoardStop(boards.indexOf(event.board()), event.stop());
  }

  private StopEvent advance(RunLimits until, boolean withinLimits) {
    running = true;
    try {
      if (boards.size() > 1) {
        return Objects.requireNonNull(lockStep, "several boards run only once they are connected")
            .run(until, withinLimits, history);
      }
      // A lone board needs no spans: its own alarm keeps its network up to date.
      EmulatedBoard board = until.board();
      RunLimits limits = withinLimits ? until.orEarlier(board.limits()) : until;
      if (links != null) {
        links.boards().get(0).prepareToRun();
      }
      return new StopEvent(board, board.machine().run(limits.tick(), limits.instructions()), false);
    } finally {
      running = false;
    }
  }

  private StopEvent advancePaced(RunLimits until) {
    EmulatedBoard board = until.board();
    Scheduler time = board.machine().scheduler();
    if (pacer == null || !pacer.paces(time)) {
      pacer = new Pacer(time, new HostClock());
    }
    return pacer.run(
        tick -> advance(new RunLimits(board, tick, until.instructions()), true),
        until.orEarlier(board.limits()).tick());
  }

  /**
   * Every hook that failed in a run is reported by that run, the first in the boards' order on top.
   */
  private void rethrowHookFailures() {
    Throwable first = null;
    for (EmulatedBoard board : boards) {
      Throwable failure = board.takeHookFailure();
      if (first == null) {
        first = failure;
      } else if (failure != null && failure != first) {
        first.addSuppressed(failure);
      }
    }
    if (first instanceof RuntimeException exception) {
      throw exception;
    } else if (first instanceof Error error) {
      throw error;
    }
  }

  private void forgetStop(EmulatedBoard board) {
    LockStep several = lockStep;
    if (several != null) {
      several.forgetStop(board);
    }
  }

  private void awaitInput(long nanos) {
    try {
      firstPorts().awaitInput(nanos);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      pause();
    }
  }

  private Ports firstPorts() {
    return boards.get(0).machine().ports();
  }

  private Links sharedLinks() {
    return Objects.requireNonNull(links, "several boards must be connected first");
  }

  private final class HostClock implements Pacer.HostClock {
    @Override
    public long nanos() {
      return System.nanoTime();
    }

    @Override
    public void nap(long nanos) {
      awaitInput(nanos);
    }
  }

  /**
   * The emulation as its history sees it. Time is a lone board's ticks, or else the links' time.
   */
  private final class Past implements Rewindable {
    @Override
    public List<Machine> machines() {
      List<Machine> machines = new ArrayList<>();
      for (EmulatedBoard board : boards) {
        machines.add(board.machine());
      }
      return machines;
    }

    @Override
    public @Nullable InputPort wakePort(int board) {
      return boards.get(board).connectors().wakePort();
    }

    @Override
    public EmulationState save() {
      return Emulation.this.save();
    }

    @Override
    public void restore(EmulationState state) {
      Emulation.this.restore(state);
    }

    @Override
    public long time() {
      return boards.size() > 1 ? sharedLinks().now() : boards.get(0).machine().scheduler().now();
    }

    @Override
    public long timeOf(int board, long tick) {
      return boards.size() > 1 ? sharedLinks().boards().get(board).timeOf(tick) : tick;
    }

    @Override
    public BoardStop advance(int board, long untilTick, long untilInstructions) {
      return toBoardStop(
          Emulation.this.advance(
              new RunLimits(boards.get(board), untilTick, untilInstructions), false));
    }

    @Override
    public Rewindable.@Nullable Network network() {
      return boards.size() > 1 ? sharedLinks() : null;
    }
  }
}
