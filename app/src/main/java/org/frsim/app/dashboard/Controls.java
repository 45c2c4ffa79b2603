package org.frsim.app.dashboard;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.frsim.app.debug.Debuggers;
import org.frsim.app.run.Run;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.StepKind;
import org.frsim.emulation.StopEvent;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * Runs and halts the board for the page. The server's threads call it, and all its work is done on
 * the board's thread. If a debugger already drives the run, the page only looks.
 */
final class Controls {
  private static final long PATIENCE_SECONDS = 20;

  /** A page that has not asked for this long is taken to be closed. */
  private static final long PAGE_GONE_NANOS = 10_000_000_000L;

  /** {@code halts} counts the times that the board came to rest somewhere new. */
  record Status(String kind, String text, boolean canControl, long halts) {}

  private final Run run;
  private final Debugger debugger;
  private final boolean canControl;
  private final Queue<Runnable> jobs = new ArrayDeque<>();
  private @Nullable Supplier<Halt> motion;
  private @Nullable Halt halt;
  private long halts;
  private volatile long pageGoneAt = System.nanoTime();

  Controls(Run run, Debugger debugger) {
    this.run = run;
    this.debugger = debugger;
    canControl = !run.hasDriver();
    if (canControl) {
      run.setDriver(this::drive);
      motion = run.board().hasFirmware() ? motionNamed("run") : null;
    }
  }

  void pageSeen() {
    pageGoneAt = System.nanoTime() + PAGE_GONE_NANOS;
  }

  /** Does a task between two instructions, without halting the board. */
  <T> T look(Supplier<T> task) {
    return await(debugger.inbox().submit(task));
  }

  /** Halts the board for a job, then lets it go on as before. */
  void whileHalted(Runnable job) {
    if (!canControl) {
      throw new UsageException("A debugger is in control of this board.");
    }
    CompletableFuture<Void> done = look(() -> CompletableFuture.runAsync(job, this::interruptFor));
    await(done);
  }

  void move(String how) {
    Supplier<Halt> next = motionNamed(how);
    whileHalted(() -> setMotion(next));
  }

  /** For a job that gives the machine another state. */
  void replace(Runnable job) {
    whileHalted(
        () -> {
          job.run();
          setMotion(motion);
        });
  }

  /** The same, and firmware that had ended, or was never there, runs. */
  void restart(Runnable job) {
    replace(
        () -> {
          boolean wasIdle = hasEnded() || !run.board().hasFirmware();
          job.run();
          motion = wasIdle && run.board().hasFirmware() ? motionNamed("run") : motion;
        });
  }

  /** For the board's thread. */
  Status status() {
    if (canControl ? motion != null : debugger.isRunning()) {
      return new Status("running", "Running", canControl, halts);
    }
    if (canControl && !run.board().hasFirmware()) {
      return new Status("empty", "No firmware", canControl, halts);
    }
    Halt last = canControl ? halt : debugger.lastHalt();
    String text =
        switch (last == null ? Halt.Kind.ARRIVED : last.kind()) {
          case BREAKPOINT, WATCHPOINT -> "At a breakpoint";
          case HISTORY_BEGINS -> "At the start of history";
          case EXITED -> "Exited with status " + Objects.requireNonNull(last).stop().status();
          case FAILED -> Objects.requireNonNull(last).failure();
          default -> "Paused";
        };
    boolean failed = last != null && last.kind() == Halt.Kind.FAILED;
    return new Status(
        failed ? "failed" : "paused",
        text,
        canControl,
        canControl ? halts : run.machine().cpu().instructions);
  }

  private @Nullable Supplier<Halt> motionNamed(String how) {
    return switch (how) {
      case "pause" -> null;
      case "run" -> () -> debugger.go(StepKind.CONTINUE);
      case "instruction" -> () -> debugger.go(StepKind.INSTRUCTION);
      case "instruction-back" -> () -> debugger.goBack(StepKind.INSTRUCTION);
      case "instruction-over" -> () -> debugger.go(StepKind.INSTRUCTION_OVER);
      case "line" -> () -> debugger.go(StepKind.LINE);
      case "line-back" -> () -> debugger.goBack(StepKind.LINE);
      case "line-over" -> () -> debugger.go(StepKind.LINE_OVER);
      default -> throw new UsageException("There is no such motion.");
    };
  }

  private void setMotion(@Nullable Supplier<Halt> next) {
    motion = next;
    halt = null;
    halts++;
  }

  private void interruptFor(Runnable job) {
    jobs.add(job);
    if (debugger.isRunning()) {
      debugger.interrupt();
    }
  }

  private boolean hasEnded() {
    return halt != null && (halt.kind() == Halt.Kind.EXITED || halt.kind() == Halt.Kind.FAILED);
  }

  /** Firmware that ends while a page is open stays to be looked at, until the page is closed. */
  private StopEvent drive() {
    try {
      while (!run.isInterrupted() && !isOver()) {
        if (!jobs.isEmpty()) {
          jobs.remove().run();
        } else if (motion != null) {
          perform(motion);
        } else {
          debugger.inbox().awaitOne();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return halt != null ? Debuggers.ending(run, halt) : StopEvent.paused(run.board());
  }

  private boolean isOver() {
    return halt != null
        && (halt.kind() == Halt.Kind.LIMIT || (hasEnded() && System.nanoTime() - pageGoneAt >= 0));
  }

  private void perform(Supplier<Halt> wanted) {
    try {
      Halt result = wanted.get();
      if (result.kind() != Halt.Kind.INTERRUPTED) {
        setMotion(null);
        halt = result;
      }
    } catch (DebugException e) {
      setMotion(null);
      run.console().say(Text.cause(e));
    }
    if (hasEnded() && !isOver()) {
      run.console().say("the firmware has ended; close the dashboard or press Ctrl-C to leave");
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
        } else if (seconds == PATIENCE_SECONDS) {
          throw new UsageException("The board is busy", e);
        }
      }
    }
  }
}
