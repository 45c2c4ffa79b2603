package org.frsim.emulation.history;

import java.util.List;
import java.util.function.Supplier;
import org.frsim.core.Machine;
import org.frsim.core.bus.GuestFault;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.Journal;
import org.frsim.debug.history.Edit;
import org.frsim.debug.history.Moment;
import org.jspecify.annotations.Nullable;

/** Logs one board's input, and replays it while the board is in its past or plays a recording. */
final class BoardJournal implements Journal {
  private final EmulationHistory history;
  private final int index;
  private final Machine machine;
  private InputLog log = new InputLog();
  private @Nullable ExecutionCounts suspendedCounts;

  /** The furthest that the board has been, while it is behind that. */
  private @Nullable Moment present;

  private boolean replaying;
  private long replayUntil;

  BoardJournal(EmulationHistory history, int index, Machine machine) {
    this.history = history;
    this.index = index;
    this.machine = machine;
  }

  Machine machine() {
    return machine;
  }

  InputLog log() {
    return log;
  }

  Moment now() {
    Cpu cpu = machine.cpu();
    return new Moment(tick(), cpu.instructions, cpu.pc, log.position());
  }

  @Nullable Moment present() {
    return present;
  }

  void play(List<Input> inputs, long untilTick) {
    inputs.forEach(log::add);
    replaying = true;
    replayUntil = untilTick;
  }

  /** Call it before the board is taken back, so that it knows where to go live again. */
  void leavePresent() {
    if (present == null) {
      setPresent(now());
      replayUntil = replaying ? replayUntil : tick();
      replaying = true;
    }
  }

  void dropFuture() {
    log.forgetAhead();
    replaying = false;
    setPresent(null);
    machine.ports().wake();
  }

  void clear() {
    log = new InputLog();
    dropFuture();
  }

  void edit(Edit edit) {
    byte[] encoded = edit.encoded();
    log.append(new Input(tick(), Input.EDIT, encoded));
    applyEdit(encoded);
  }

  boolean hasEditDue() {
    return log.hasEditDueAt(tick());
  }

  /** Replays the next entry if it is due, which may be the end of the replay. */
  boolean replayOne() {
    boolean due = replaying && nextReplayTick() <= tick();
    if (due) {
      replayDue();
    }
    return due;
  }

  void goLiveIfDue() {
    while (replaying && log.nextMessageTick() > tick() && replayOne()) {}
  }

  @Override
  public void atBoundary() {
    history.atBoundaryOfBoard();
  }

  @Override
  public boolean isReplaying() {
    return replaying;
  }

  @Override
  public void delivered(InputPort port, byte[] message) {
    log.append(new Input(tick(), port.name(), message.clone()));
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
    if (present != null && tick() >= present.tick() && log.position() >= present.inputs()) {
      setPresent(null);
    } else if (log.nextMessageTick() <= tick()) {
      deliver(log.take());
    } else if (present != null) {
      setPresent(null);
    } else {
      dropFuture();
    }
  }

  @Override
  public byte[] answer(Supplier<byte[]> host) {
    if (!replaying) {
      byte[] answer = host.get();
      log.append(new Input(tick(), Input.HOST_ANSWER, answer.clone()));
      if (history.isOverInputBudget()) {
        // Old input is forgotten only between slices, and one slice can make any number of calls.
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

  private long tick() {
    return machine.scheduler().now();
  }

  private void setPresent(@Nullable Moment moment) {
    present = moment;
    machine.ports().setMuted(moment != null);
    machine.rules().setMuted(moment != null);
    // Coverage must not count re-executed code twice.
    if (moment != null && machine.probes().counts() != null) {
      suspendedCounts = machine.probes().counts();
      machine.probes().setCounts(null);
    } else if (moment == null && suspendedCounts != null) {
      machine.probes().setCounts(suspendedCounts);
      suspendedCounts = null;
    }
  }

  private void deliver(Input input) {
    InputPort port = machine.ports().inputs().get(input.port());
    if (input.isEdit()) {
      applyEdit(input.data());
    } else if (port != null && port.isReady()) {
      history.replayed(index, input);
      port.redeliver(input.data().clone());
    }
  }

  /** Rule checks are muted, because a debugger's write is not the firmware's fault. */
  private void applyEdit(byte[] encoded) {
    machine.rules().setMuted(true);
    try {
      Edit.apply(encoded, machine, history.wakePort(index));
    } finally {
      machine.rules().setMuted(present != null);
    }
  }
}
