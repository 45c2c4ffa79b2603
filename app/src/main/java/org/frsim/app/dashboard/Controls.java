package org.frsim.app.dashboard;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.frsim.app.debug.Debuggers;
import org.frsim.app.run.Run;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.StopEvent;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * Runs and halts the boards for the page. The server's threads call it, and it does its work on the
 * emulation's thread. If another front end of the debugger drives the run, the page only looks.
 */
final class Controls {
  private static final long TIMEOUT_SECONDS = 20;

  /**
   * @param kind "running", "paused", "failed" or "empty"
   * @param halts changes whenever the boards start to move or come to rest
   * @param board the one that the debugger has selected, which a halt is about
   */
  record Status(String kind, String text, boolean canControl, long halts, String board) {}

  private final Run run;
  private final Debugger debugger;
  private final BooleanSupplier pageIsOpen;
  private final boolean canControl;
  private final Queue<Runnable> jobs = new ArrayDeque<>();

  /** Null while the boards are paused. */
  private volatile @Nullable Move move;

  private @Nullable Halt halt;
  private String pausedText = "Paused";
  private long halts;
  private boolean staysAtTerminal;

  Controls(Run run, Debugger debugger, BooleanSupplier pageIsOpen) {
    this.run = run;
    this.debugger = debugger;
    this.pageIsOpen = pageIsOpen;
    canControl = !run.hasDriver();
    if (canControl) {
      run.setDriver(this::drive);
      move = hasFirmware() ? Move.named("run") : null;
    }
  }

  /** Does a task between two instructions, without halting the boards. */
  <T> T look(Supplier<T> task) {
    return await(debugger.inbox().submit(task));
  }

  /** Halts the boards for a job, then lets them go on as before. */
  <T> T whileHalted(Supplier<T> job) {
    return await(submitHalted(job));
  }

  /** Selects a board and starts a move, or pauses if the move is null. */
  void start(BoardView board, @Nullable Move next) {
    Move before = move;
    CompletableFuture<Boolean> submitted =
        submitHalted(
            () -> {
              debugger.select(board.name());
              setMove(next);
              return true;
            });
    if (next == null && before != null && before.isBackwards()) {
      // A move backwards does not look at the inbox.
      debugger.interrupt();
    }
    await(submitted);
  }

  /** Does a job that gives the boards another state, and leaves them paused there. */
  <T> T pauseAfter(BoardView board, String text, Supplier<T> job) {
    return whileHalted(
        () -> {
          String selected = debugger.selected().name();
          debugger.select(board.name());
          T result;
          try {
            result = job.get();
          } catch (RuntimeException refused) {
            debugger.select(selected);
            throw refused;
          }
          setMove(null);
          pausedText = text;
          return result;
        });
  }

  /** For the emulation's thread. */
  Status status() {
    String board = debugger.selected().name();
    if (canControl ? move != null : debugger.isRunning()) {
      return new Status("running", "Running", canControl, halts, board);
    }
    if (canControl && !hasFirmware()) {
      return new Status("empty", "No firmware", canControl, halts, board);
    }
    Halt last = canControl ? halt : debugger.lastHalt();
    return new Status(
        last != null && last.kind() == Halt.Kind.FAILED ? "failed" : "paused",
        last == null ? pausedText : describe(last),
        canControl,
        canControl ? halts : debugger.machine().cpu().instructions,
        board);
  }

  private static String describe(Halt halt) {
    return switch (halt.kind()) {
      case BREAKPOINT, WATCHPOINT -> "At a breakpoint";
      case HISTORY_BEGINS -> "At the start of history";
      case EXITED -> "Exited with status " + halt.stop().status();
      case FAILED -> halt.failure();
      case ARRIVED, OUT_OF_SCOPE, JUMPED_OUT, INTERRUPTED, LIMIT -> "Paused";
    };
  }

  private boolean hasFirmware() {
    return run.boards().stream().anyMatch(EmulatedBoard::hasFirmware);
  }

  private void setMove(@Nullable Move next) {
    move = next;
    halt = null;
    pausedText = "Paused";
    halts++;
  }

  private <T> CompletableFuture<T> submitHalted(Supplier<T> job) {
    if (!canControl) {
      throw new UsageException("A debugger is in control of this board.");
    }
    return CompletableFuture.supplyAsync(job, this::queueJob);
  }

  /** Any thread may call it. The drive loop takes the job once the move under way has halted. */
  private void queueJob(Runnable job) {
    var unused =
        debugger
            .inbox()
            .submit(
                () -> {
                  jobs.add(job);
                  if (debugger.isRunning()) {
                    debugger.interrupt();
                  }
                  return true;
                });
  }

  private StopEvent drive() {
    try {
      while (!run.isInterrupted() && !isOver()) {
        debugger.inbox().drain();
        Move wanted = move;
        if (!jobs.isEmpty()) {
          jobs.remove().run();
          debugger.clearInterrupt();
        } else if (wanted != null) {
          perform(wanted);
        } else {
          debugger.inbox().awaitOne();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return halt != null ? Debuggers.ending(run, halt) : StopEvent.paused(run.board());
  }

  private boolean hasEnded() {
    return halt != null && (halt.kind() == Halt.Kind.EXITED || halt.kind() == Halt.Kind.FAILED);
  }

  /** Firmware that has ended stays to be inspected by a person at a terminal or at an open page. */
  private boolean isOver() {
    return halt != null
        && (halt.kind() == Halt.Kind.LIMIT
            || (hasEnded() && !staysAtTerminal && !pageIsOpen.getAsBoolean()));
  }

  private void perform(Move wanted) {
    Halt result;
    try {
      result = wanted.action().apply(debugger);
    } catch (DebugException e) {
      setMove(null);
      pausedText = "Paused: " + Text.cause(e);
      return;
    }
    if (result.kind() == Halt.Kind.INTERRUPTED) {
      return;
    }
    setMove(null);
    halt = result;
    staysAtTerminal = hasEnded() && run.console().isTerminal();
    if (hasEnded() && !isOver()) {
      run.console().say(Debuggers.ending(run, result).describe());
      run.console()
          .say(
              staysAtTerminal
                  ? "the dashboard stays open for inspection; press Ctrl-C to leave"
                  : "the firmware has ended; close the dashboard or press Ctrl-C to leave");
    }
  }

  private <T> T await(CompletableFuture<T> result) {
    for (int seconds = 1; ; seconds++) {
      try {
        return result.get(1, TimeUnit.SECONDS);
      } catch (ExecutionException e) {
        throw new UsageException(Text.cause(Objects.requireNonNull(e.getCause())), e);
      } catch (InterruptedException e) {
        throw new UsageException("frsim has stopped", e);
      } catch (TimeoutException e) {
        if (run.isBlocked()) {
          throw new UsageException("Waiting for frsim's standard input or output", e);
        } else if (seconds == TIMEOUT_SECONDS) {
          throw new UsageException("The board is busy", e);
        }
      }
    }
  }
}
