package org.frsim.emulation.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.frsim.core.Machine;
import org.frsim.core.port.InputPort;
import org.frsim.debug.history.History;
import org.frsim.debug.history.Moment;
import org.frsim.emulation.EmulationState;
import org.frsim.emulation.history.Checkpoints.Checkpoint;
import org.jspecify.annotations.Nullable;

/**
 * An emulation's history. It logs all input and saves a checkpoint of the whole emulation now and
 * then, so any earlier moment is reached by restoring one and running on.
 */
public final class EmulationHistory {
  /**
   * Reading the host's clock at every slice boundary would slow down firmware with frequent events.
   */
  private static final int BOUNDARIES_PER_CLOCK_READ = 16;

  private final Rewindable emulation;
  private final Rewindable.@Nullable Network network;
  private final List<BoardJournal> journals = new ArrayList<>();
  private final long[] recentCosts = new long[4];
  private InputLog networkLog = new InputLog();
  private HistoryBudget budget;
  private Checkpoints checkpoints;
  private @Nullable Runnable beforeForgetting;
  private int boundaries;
  private long checkpointDueNanos;

  /** Starts at the present state, which {@code start} supplies when it is first needed. */
  public EmulationHistory(
      Rewindable emulation, HistoryBudget budget, Supplier<EmulationState> start) {
    this.emulation = emulation;
    this.budget = budget;
    network = emulation.network();
    for (Machine machine : emulation.machines()) {
      BoardJournal journal = new BoardJournal(this, journals.size(), machine);
      journals.add(journal);
      machine.ports().setJournal(journal);
    }
    if (network != null) {
      network.setLog(networkLog);
    }
    checkpoints = new Checkpoints(new Checkpoint(now(), start));
    checkpointDueNanos = System.nanoTime() + budget.intervalNanos();
  }

  /** The history as one board sees it. */
  public History of(int board) {
    return new BoardHistory(this, emulation, board, journals.get(board));
  }

  public EmulationState stateAtBeginning() {
    return checkpoints.first().state();
  }

  /** What entered a board between the beginning and now. */
  public List<Input> inputs(int board) {
    return journals.get(board).log().behind();
  }

  /** The frames that entered the network of several boards from outside, likewise. */
  public List<Input> networkInputs() {
    return networkLog.behind();
  }

  /** The memory that the history takes. */
  public long bytes() {
    return checkpoints.bytes() + inputBytes();
  }

  /** Changes the budget, but never to less room for input than it had. */
  public void allow(HistoryBudget more) {
    budget = more.withInputBytes(Math.max(more.inputBytes(), budget.inputBytes()));
    checkpointDueNanos = System.nanoTime() + budget.intervalNanos();
  }

  /** The action runs once, just before the start of the history is first dropped. */
  public void beforeForgetting(Runnable action) {
    beforeForgetting = action;
  }

  /** Makes a board take all its input from these, and none from its ports, up to the tick. */
  public void play(int board, List<Input> inputs, long untilTick) {
    journals.get(board).play(inputs, untilTick);
  }

  /** The same for the frames that enter the network of several boards. */
  public void playNetwork(List<Input> frames, long untilTime) {
    if (network != null) {
      frames.forEach(networkLog::add);
      network.playUntil(untilTime);
    }
  }

  /** Begins again at the present state, whatever has been done to it. */
  public void restart() {
    warnOfForgetting();
    EmulationState state = emulation.save();
    journals.forEach(BoardJournal::clear);
    networkLog = new InputLog();
    if (network != null) {
      network.setLog(networkLog);
      network.goLive();
    }
    checkpoints = new Checkpoints(new Checkpoint(now(), () -> state));
  }

  /** For the run loop, when no board is in the middle of anything and the state may be saved. */
  public void atBoundary() {
    if (isOverInputBudget() && isInPresent()) {
      forgetOldest();
    } else if (++boundaries % BOUNDARIES_PER_CLOCK_READ == 0
        && System.nanoTime() - checkpointDueNanos >= 0) {
      checkpoint();
    }
  }

  /**
   * For the run loop: replays what a debugger did to a board after it had exited, such as a reset.
   */
  public void replayAfterExit(int board) {
    while (journals.get(board).hasEditDue() && journals.get(board).replayOne()) {}
  }

  /** Only a lone board's boundaries are those of the whole emulation. */
  void atBoundaryOfBoard() {
    if (network == null) {
      atBoundary();
    }
  }

  BoardJournal journal(int board) {
    return journals.get(board);
  }

  Position beginning() {
    return checkpoints.first().position;
  }

  boolean isOverInputBudget() {
    return inputBytes() > budget.inputBytes();
  }

  void replayed(int board, Input input) {
    if (network != null) {
      network.replayed(board, input);
    }
  }

  @Nullable InputPort wakePort(int board) {
    return emulation.wakePort(board);
  }

  void goLiveIfDue() {
    journals.forEach(BoardJournal::goLiveIfDue);
  }

  void checkpoint() {
    Position now = now();
    // Seeking a tick must arrive before that tick's input, so no checkpoint may stand after it.
    for (BoardJournal journal : journals) {
      if (journal.log().tookInputAt(journal.now().tick()) && !hasBeenLeftBehind(journal)) {
        return;
      }
    }
    if (checkpoints.latest(other -> other.time() <= now.time()).position.time() == now.time()) {
      return;
    }
    long began = System.nanoTime();
    checkpoints.add(now, emulation.save(), budget);
    long ended = System.nanoTime();
    // The least of the last few costs is used, so that one pause of the host leaves no long gap.
    System.arraycopy(recentCosts, 0, recentCosts, 1, recentCosts.length - 1);
    recentCosts[0] = ended - began;
    long cost = Arrays.stream(recentCosts).min().orElse(0);
    checkpointDueNanos = ended + Math.max(budget.intervalNanos(), cost * budget.costFactor());
  }

  /**
   * Restores the latest checkpoint that passes the test, unless running on from here is shorter.
   */
  void rewindTo(Predicate<Position> earlyEnough, boolean mayRunFromHere) {
    Checkpoint checkpoint = checkpoints.latest(earlyEnough);
    if (mayRunFromHere && checkpoint.position.time() <= emulation.time()) {
      return;
    }
    EmulationState state = checkpoint.state();
    journals.forEach(BoardJournal::leavePresent);
    if (network != null) {
      network.leavePresent();
    }
    networkLog.seek(checkpoint.position.networkInputs());
    emulation.restore(state);
    for (int i = 0; i < journals.size(); i++) {
      journals.get(i).log().seek(checkpoint.position.boards().get(i).inputs());
    }
  }

  void dropFuture() {
    journals.forEach(BoardJournal::dropFuture);
    if (network != null) {
      network.goLive();
    }
    checkpoints.forgetAfter(now());
  }

  /** A board that has exited stays at its last tick while the others go on. */
  private boolean hasBeenLeftBehind(BoardJournal journal) {
    return network != null && journal.machine().hasExited();
  }

  private Position now() {
    List<Moment> boards = new ArrayList<>();
    for (BoardJournal journal : journals) {
      boards.add(journal.now());
    }
    return new Position(emulation.time(), boards, networkLog.position());
  }

  private long inputBytes() {
    long bytes = networkLog.weightBehind();
    for (int i = 0; i < journals.size(); i++) {
      bytes += journals.get(i).log().weightBehind();
    }
    return bytes;
  }

  private boolean isInPresent() {
    return journals.stream().allMatch(journal -> journal.present() == null);
  }

  private void warnOfForgetting() {
    if (beforeForgetting != null) {
      beforeForgetting.run();
      beforeForgetting = null;
    }
  }

  private void forgetOldest() {
    warnOfForgetting();
    if (checkpoints.count() == 1) {
      checkpoint();
    }
    long time = emulation.time();
    if (checkpoints.latest(position -> position.time() <= time) != checkpoints.first()) {
      checkpoints.forgetFirst();
      networkLog.forgetBefore(beginning().networkInputs());
      for (int i = 0; i < journals.size(); i++) {
        journals.get(i).log().forgetBefore(beginning().boards().get(i).inputs());
      }
    }
  }
}
