package org.frsim.debug.history;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.bus.GuestFault;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Journal;
import org.frsim.core.state.State;
import org.frsim.debug.history.Checkpoints.Checkpoint;
import org.jspecify.annotations.Nullable;

/**
 * A machine's history. It logs input and saves a checkpoint now and then, so any earlier moment is
 * reached by restoring one and running on. While the machine is in its past, input comes from the
 * log and output goes nowhere; when it runs into its present again, both are live.
 */
public final class Timeline implements Journal {
  /** Reading the host's clock at every boundary would slow firmware that is all events. */
  private static final int BOUNDARIES_PER_LOOK = 16;

  private final Machine machine;
  private HistoryBudget budget;
  private InputLog log = new InputLog();
  private Checkpoints checkpoints;
  private @Nullable Runnable beforeForgetting;
  private @Nullable ExecutionCounts suspendedCounts;
  private @Nullable Object controller;
  private final long[] recentCosts = new long[4];
  private int boundaries;
  private long checkpointDueNanos;

  /** The furthest that the machine has been, while it is behind that. */
  private @Nullable Moment present;

  private boolean replaying;
  private long replayUntil;

  private Timeline(Machine machine, HistoryBudget budget, Supplier<State> start) {
    this.machine = machine;
    this.budget = budget;
    this.checkpoints = new Checkpoints(new Checkpoint(now(), start));
    this.checkpointDueNanos = System.nanoTime() + budget.intervalNanos();
  }

  /** Starts a history at the machine's present state. */
  public static Timeline start(Machine machine, HistoryBudget budget) {
    State state = machine.save();
    Timeline timeline = start(machine, budget, () -> state);
    timeline.checkpoints.first().state();
    return timeline;
  }

  /** Starts a history at no cost: {@code start} makes the present state again if it is needed. */
  public static Timeline start(Machine machine, HistoryBudget budget, Supplier<State> start) {
    Timeline timeline = new Timeline(machine, budget, start);
    machine.ports().setJournal(timeline);
    return timeline;
  }

  public Machine machine() {
    return machine;
  }

  public Moment now() {
    Cpu cpu = machine.cpu();
    return new Moment(machine.scheduler().now(), cpu.instructions, cpu.pc, log.position());
  }

  /** The earliest moment that can still be reached. */
  public Moment beginning() {
    return checkpoints.first().moment;
  }

  public State stateAtBeginning() {
    return checkpoints.first().state();
  }

  /** What entered the machine between {@link #beginning} and {@link #now}. */
  public List<Input> inputs() {
    return log.behind();
  }

  /** The furthest moment reached, if the machine is now behind it. */
  public @Nullable Moment present() {
    return present;
  }

  /** The memory that the history takes. */
  public long bytes() {
    return checkpoints.bytes() + log.weightBehind();
  }

  /** The one object that steers the machine through its history, made at the first call. */
  public <T> T controller(Class<T> type, Supplier<T> make) {
    if (controller == null) {
      controller = make.get();
    }
    return type.cast(controller);
  }

  /** Changes the budget, but never to less room for input than it had. */
  public void allow(HistoryBudget more) {
    budget = more.withInputBytes(Math.max(more.inputBytes(), budget.inputBytes()));
    checkpointDueNanos = System.nanoTime() + budget.intervalNanos();
  }

  /** Runs once, just before the beginning is first forgotten. Until then it is always kept. */
  public void beforeForgetting(Runnable action) {
    beforeForgetting = action;
  }

  /** Takes all input from these, and none from the ports' sources, up to the tick. */
  public void play(List<Input> inputs, long untilTick) {
    inputs.forEach(log::add);
    replaying = true;
    replayUntil = untilTick;
  }

  /** Begins again at the machine's present state, whatever has been done to it. */
  public void restart() {
    warnOfForgetting();
    State state = machine.save();
    log = new InputLog();
    checkpoints = new Checkpoints(new Checkpoint(now(), () -> state));
    replaying = false;
    setPresent(null);
  }

  /** Goes back to the beginning and gives up all that followed, so that output is sent again. */
  public void startOver() {
    seekTick(beginning().tick());
    dropFuture();
  }

  /** Changes the machine. In the past, that gives up the future that had been. */
  public void edit(Edit edit) {
    dropFuture();
    append(Input.EDIT, edit.encoded);
    applyEdit(edit.encoded);
    runDueEvents();
  }

  /** Goes to the first instruction boundary at or after the tick, if history reaches so far. */
  public void seekTick(long tick) {
    rewindTo(moment -> moment.tick() <= tick, machine.scheduler().now() <= tick);
    rerun(tick, Long.MAX_VALUE);
    settle();
  }

  /** Goes back to just after the instruction with this number, counted from power-on. */
  public void seekInstruction(long count) {
    rewindTo(moment -> moment.instructions() < count, false);
    rerun(Long.MAX_VALUE, count);
    settle();
  }

  /** Goes to a moment that {@link #now} once gave. */
  public void seek(Moment moment) {
    seekTick(moment.tick());
    while (log.position() < moment.inputs() && replayOne()) {
      runDueEvents();
    }
    settle();
  }

  /** Goes to the last checkpoint before the tick, and returns its moment. */
  public Moment seekCheckpointBefore(long tick) {
    rewindTo(moment -> moment.tick() < tick, false);
    return now();
  }

  /** Saves the present state, so that coming back to it is quick. */
  public void checkpoint() {
    Moment moment = now();
    // Seeking a tick must arrive before that tick's input, so no checkpoint may stand after it.
    if (log.tookInputAt(moment.tick())
        || checkpoints.latest(other -> other.tick() <= moment.tick()).moment.tick()
            == moment.tick()) {
      return;
    }
    long began = System.nanoTime();
    checkpoints.add(moment, machine.save(), budget);
    long ended = System.nanoTime();
    // The least of the last few, as one pause of the host must not leave a long gap.
    System.arraycopy(recentCosts, 0, recentCosts, 1, recentCosts.length - 1);
    recentCosts[0] = ended - began;
    long cost = Arrays.stream(recentCosts).min().orElse(0);
    checkpointDueNanos = ended + Math.max(budget.intervalNanos(), cost * budget.costFactor());
  }

  /**
   * Runs on through the past as {@link Machine#run} does, but past the stops that the firmware was
   * once taken beyond. It returns at breakpoints only if asked to.
   */
  public Stop rerun(long untilTick, long untilInstructions, boolean toBreakpoint) {
    long lastTick = -1;
    long limit = Math.min(untilTick, present == null ? machine.scheduler().now() : present.tick());
    while (true) {
      Stop stop = machine.run(limit, untilInstructions);
      boolean over =
          switch (stop.reason()) {
            case PAUSED, RULE_BROKEN -> false;
            case BREAKPOINT -> toBreakpoint;
            case CRASHED -> machine.scheduler().now() == lastTick;
            case EXITED -> machine.scheduler().now() >= limit || !replayOne();
            default -> true;
          };
      if (over) {
        return stop;
      }
      lastTick = machine.scheduler().now();
    }
  }

  /** Finishes a stop: makes the edits that were made here, and goes live if this is the present. */
  public void settle() {
    while (log.hasEditDueAt(machine.scheduler().now()) && replayOne()) {
      runDueEvents();
    }
    while (replaying && log.nextMessageTick() > machine.scheduler().now() && replayOne()) {}
  }

  @Override
  public void atBoundary() {
    if (log.weightBehind() > budget.inputBytes() && present == null) {
      forgetOldest();
    } else if (++boundaries % BOUNDARIES_PER_LOOK == 0
        && System.nanoTime() - checkpointDueNanos >= 0) {
      checkpoint();
    }
  }

  @Override
  public boolean isReplaying() {
    return replaying;
  }

  @Override
  public void delivered(InputPort port, byte[] message) {
    append(port.name(), message.clone());
  }

  @Override
  public long nextInputTick() {
    return log.nextMessageTick();
  }

  @Override
  public long nextReplayTick() {
    return Math.min(log.nextMessageTick(), present == null ? replayUntil : present.tick());
  }

  @Override
  public void replayDue() {
    long tick = machine.scheduler().now();
    if (present != null && tick >= present.tick() && log.position() >= present.inputs()) {
      setPresent(null);
    } else if (log.nextMessageTick() <= tick) {
      deliver(log.take());
    } else if (present != null) {
      setPresent(null);
    } else {
      log.forgetAhead();
      replaying = false;
      machine.ports().wake();
    }
  }

  @Override
  public byte[] answer(Supplier<byte[]> host) {
    if (!replaying) {
      byte[] answer = host.get();
      append(Input.HOST_ANSWER, answer.clone());
      if (log.weightBehind() > budget.inputBytes()) {
        // Room is made only at a boundary, and one slice can make any number of host calls.
        machine.endSlice();
      }
      return answer;
    }
    Input next = log.peek();
    if (next == null || !next.isAnswer()) {
      throw new GuestFault("a host call that the recorded run did not make");
    }
    return log.take().data().clone();
  }

  private void rerun(long untilTick, long untilInstructions) {
    rerun(untilTick, untilInstructions, false);
  }

  private void rewindTo(Predicate<Moment> early, boolean mayRunFromHere) {
    Checkpoint checkpoint = checkpoints.latest(early);
    if (mayRunFromHere && checkpoint.moment.tick() <= machine.scheduler().now()) {
      return;
    }
    State state = checkpoint.state();
    if (present == null) {
      setPresent(now());
      replayUntil = replaying ? replayUntil : machine.scheduler().now();
      replaying = true;
    }
    machine.restore(state);
    log.seek(checkpoint.moment.inputs());
  }

  private void dropFuture() {
    log.forgetAhead();
    checkpoints.forgetAfter(machine.scheduler().now());
    replaying = false;
    setPresent(null);
    machine.ports().wake();
  }

  private void setPresent(@Nullable Moment moment) {
    present = moment;
    machine.ports().setMuted(moment != null);
    machine.rules().setMuted(moment != null);
    // Coverage must not count a stretch twice.
    if (moment != null && machine.probes().counts() != null) {
      suspendedCounts = machine.probes().counts();
      machine.probes().setCounts(null);
    } else if (moment == null && suspendedCounts != null) {
      machine.probes().setCounts(suspendedCounts);
      suspendedCounts = null;
    }
  }

  private boolean replayOne() {
    boolean due = replaying && nextReplayTick() <= machine.scheduler().now();
    if (due) {
      replayDue();
    }
    return due;
  }

  private void deliver(Input input) {
    InputPort port = machine.ports().inputs().get(input.port());
    if (input.isEdit()) {
      applyEdit(input.data());
    } else if (port != null && port.isReady()) {
      port.redeliver(input.data().clone());
    }
  }

  /** What a debugger writes to a register is not the firmware's breach of a rule. */
  private void applyEdit(byte[] encoded) {
    machine.rules().setMuted(true);
    try {
      Edit.apply(encoded, machine);
    } finally {
      machine.rules().setMuted(present != null);
    }
  }

  private void runDueEvents() {
    rerun(machine.scheduler().now(), Long.MAX_VALUE);
  }

  private void append(String port, byte[] data) {
    log.add(new Input(machine.scheduler().now(), port, data));
    log.take();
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
    long tick = machine.scheduler().now();
    if (checkpoints.latest(moment -> moment.tick() <= tick) != checkpoints.first()) {
      checkpoints.forgetFirst();
      log.forgetBefore(beginning().inputs());
    }
  }
}
