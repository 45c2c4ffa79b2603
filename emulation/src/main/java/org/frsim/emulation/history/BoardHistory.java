package org.frsim.emulation.history;

import java.util.Arrays;
import org.frsim.core.Machine;
import org.frsim.debug.history.BoardStop;
import org.frsim.debug.history.Edit;
import org.frsim.debug.history.History;
import org.frsim.debug.history.Moment;
import org.jspecify.annotations.Nullable;

/** Moves an emulation through its history, to moments that are given in one board's terms. */
final class BoardHistory implements History {
  private final EmulationHistory history;
  private final Rewindable emulation;
  private final int index;
  private final BoardJournal journal;

  BoardHistory(EmulationHistory history, Rewindable emulation, int index, BoardJournal journal) {
    this.history = history;
    this.emulation = emulation;
    this.index = index;
    this.journal = journal;
  }

  @Override
  public Machine machine() {
    return journal.machine();
  }

  @Override
  public Moment now() {
    return journal.now();
  }

  @Override
  public Moment beginning() {
    return own(history.beginning());
  }

  @Override
  public @Nullable Moment present() {
    return journal.present();
  }

  @Override
  public void seekTick(long tick) {
    long time = emulation.timeOf(index, tick);
    history.rewindTo(
        position -> own(position).tick() <= tick && position.time() <= time,
        /* mayRunFromHere= */ tick() <= tick && emulation.time() <= time);
    rerun(tick, Long.MAX_VALUE, false);
    settle();
  }

  @Override
  public void seekInstruction(long count) {
    history.rewindTo(position -> own(position).instructions() < count, /* mayRunFromHere= */ false);
    rerun(Long.MAX_VALUE, count, false);
    settle();
  }

  @Override
  public void seek(Moment moment) {
    seekTick(moment.tick());
    seekBeforeNextEdit(moment);
    settle();
  }

  @Override
  public void seekBeforeNextEdit(Moment moment) {
    rerun(moment.tick(), Long.MAX_VALUE, false);
    while (journal.log().position() < moment.inputs() && journal.replayOne()) {
      runDueEvents();
    }
  }

  @Override
  public Moment seekCheckpointBefore(long tick) {
    history.rewindTo(position -> own(position).tick() < tick, /* mayRunFromHere= */ false);
    return now();
  }

  @Override
  public void checkpoint() {
    history.checkpoint();
  }

  @Override
  public BoardStop rerun(long untilTick, boolean toBreakpoint) {
    return rerun(untilTick, Long.MAX_VALUE, toBreakpoint);
  }

  @Override
  public void settle() {
    while (journal.hasEditDue() && journal.replayOne()) {
      runDueEvents();
    }
    history.goLiveIfDue();
  }

  @Override
  public void edit(Edit edit) {
    history.dropFuture();
    journal.edit(edit);
    runDueEvents();
  }

  @Override
  public void discardAfter(Moment moment) {
    long time = emulation.timeOf(index, moment.tick());
    history.rewindTo(
        position -> own(position).tick() <= moment.tick() && position.time() <= time,
        /* mayRunFromHere= */ false);
    seekBeforeNextEdit(moment);
    for (int board = 0; board < emulation.machines().size(); board++) {
      BoardJournal other = history.journal(board);
      while (other != journal && other.hasEditDue() && other.replayOne()) {}
    }
    history.dropFuture();
  }

  @Override
  public void restart() {
    history.restart();
  }

  @Override
  public void startOver() {
    seekTick(beginning().tick());
    history.dropFuture();
  }

  private BoardStop rerun(long untilTick, long untilInstructions, boolean toBreakpoint) {
    Moment present = journal.present();
    long limit = Math.min(untilTick, present == null ? tick() : present.tick());
    long[] lastStopTicks = new long[emulation.machines().size()];
    Arrays.fill(lastStopTicks, -1);
    while (true) {
      BoardStop result = emulation.advance(index, limit, untilInstructions);
      BoardJournal stopped = history.journal(result.board());
      long stopTick = stopped.now().tick();
      boolean over =
          switch (result.stop().reason()) {
            case PAUSED, RULE_BROKEN -> false;
            case BREAKPOINT -> toBreakpoint;
            // The user may have mended a crash with an edit, which is replayed on a second try.
            case CRASHED -> stopTick == lastStopTicks[result.board()];
            case EXITED -> (stopped == journal && stopTick >= limit) || !stopped.replayOne();
            case TIME_LIMIT, INSTRUCTION_LIMIT, WAITING, STUCK -> true;
          };
      if (over) {
        return result;
      }
      lastStopTicks[result.board()] = stopTick;
    }
  }

  private void runDueEvents() {
    rerun(tick(), Long.MAX_VALUE, false);
  }

  private long tick() {
    return machine().scheduler().now();
  }

  private Moment own(Position position) {
    return position.boards().get(index);
  }
}
