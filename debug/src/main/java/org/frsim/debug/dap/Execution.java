package org.frsim.debug.dap;

import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.lsp4j.debug.ContinuedEventArguments;
import org.eclipse.lsp4j.debug.ExceptionBreakMode;
import org.eclipse.lsp4j.debug.ExceptionDetails;
import org.eclipse.lsp4j.debug.ExceptionInfoResponse;
import org.eclipse.lsp4j.debug.ExitedEventArguments;
import org.eclipse.lsp4j.debug.InvalidatedEventArguments;
import org.eclipse.lsp4j.debug.StoppedEventArguments;
import org.frsim.debug.DebugException;
import org.frsim.debug.DebuggedBoard;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.report.CrashReport;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/** Runs the boards between requests, and tells the client where and why they stop. */
final class Execution {
  private final Debuggee debuggee;
  private final Connection connection;
  private final Output output;
  private final Variables variables;
  private final BreakpointSets breakpoints;
  private boolean clientTakesInvalidated;
  private boolean neverStops;
  private boolean begunBefore;

  /** The step or run that was requested, from then until it halts. */
  private @Nullable Function<Debugger, Halt> requestedMove;

  /** The failure that the boards are stopped at. */
  private @Nullable Halt failure;

  private @Nullable Integer exitCode;
  private boolean over;
  private boolean abandoned;

  Execution(
      Debuggee debuggee,
      Connection connection,
      Output output,
      Variables variables,
      BreakpointSets breakpoints) {
    this.debuggee = debuggee;
    this.connection = connection;
    this.output = output;
    this.variables = variables;
    this.breakpoints = breakpoints;
  }

  void setClientTakesInvalidated(boolean takes) {
    clientTakesInvalidated = takes;
  }

  /** Whether the firmware has exited, or the client has given up the run. */
  boolean isOver() {
    return over;
  }

  /** Halts the boards without reporting it, as the run is to end or restart. */
  void abandon() {
    over = true;
    abandoned = true;
    Debugger debugger = debuggee.debuggerOrNull();
    if (debugger != null) {
      debugger.interrupt();
    }
  }

  /** Forgets the previous run. */
  void reset() {
    over = false;
    abandoned = false;
    requestedMove = null;
    failure = null;
    exitCode = null;
    variables.forget();
  }

  /** Starts a run. With {@code noDebug}, whatever would stop it for the user ends it instead. */
  void begin(boolean stopOnEntry, boolean noDebug) {
    neverStops = noDebug;
    if (stopOnEntry && !noDebug) {
      connection.client().stopped(stopped("entry"));
    } else if (requestedMove == null) {
      request(0, Debugger::begin);
      if (begunBefore) {
        ContinuedEventArguments event = new ContinuedEventArguments();
        event.setThreadId(debuggee.currentThread());
        event.setAllThreadsContinued(true);
        connection.client().continued(event);
      }
    }
    begunBefore = true;
  }

  /** Selects the thread's board. The move itself starts once the response is sent. */
  void request(int threadId, Function<Debugger, Halt> move) {
    requireStopped();
    debuggee.select(debuggee.boardOfThread(threadId));
    debuggee.debugger().clearInterrupt();
    requestedMove = move;
    failure = null;
    variables.forget();
  }

  /** Makes an edit that moves the PC, and reports it as a stop. */
  void jump(Runnable edit) {
    requireStopped();
    edit.run();
    reportStopAfterResponse("goto");
  }

  void pause() {
    if (requestedMove != null) {
      debuggee.debugger().interrupt();
    }
  }

  /** Carries out the requested move. False if there is none. */
  boolean move() {
    Function<Debugger, Halt> move = requestedMove;
    if (move == null) {
      return false;
    }
    Debugger debugger = debuggee.debugger();
    Halt halt;
    try {
      halt = move.apply(debugger);
    } catch (DebugException e) {
      // The client has been told that the board runs, so it needs a stop.
      output.say(String.valueOf(e.getMessage()));
      connection.client().stopped(stopped("pause"));
      return true;
    } finally {
      requestedMove = null;
    }
    reportDebugInfoProblems();
    if (!over && !debugger.isCancelled()) {
      report(halt);
    }
    return true;
  }

  /**
   * Carries out a request that may change a board, and tells the client what is then out of date.
   *
   * @param mayReset whether any change may be a reset, which can leave the PC where it was
   */
  @SuppressWarnings("ReferenceEquality") // Each edit gives the debugger a new, but equal, halt.
  <T> T reportingChanges(boolean mayReset, Supplier<T> request) {
    Debugger debugger = debuggee.debugger();
    Halt haltBefore = debugger.lastHalt();
    DebuggedBoard board = debugger.selected();
    int pcBefore = board.machine().cpu().pc;
    T response = request.get();
    output.flush();
    if (haltBefore == debugger.lastHalt() || requestedMove != null) {
      return response;
    }
    if (mayReset || board.machine().cpu().pc != pcBefore) {
      reportStopAfterResponse("goto");
    } else if (clientTakesInvalidated) {
      InvalidatedEventArguments event = new InvalidatedEventArguments();
      event.setAreas(new String[] {"variables"});
      connection.afterResponse(() -> connection.client().invalidated(event));
    }
    return response;
  }

  ExceptionInfoResponse describeFailure() {
    Halt halt = failure;
    if (halt == null) {
      throw new DebugException("The board has not stopped for a failure.");
    }
    Debugger debugger = debuggee.debugger();
    ExceptionDetails details = new ExceptionDetails();
    details.setMessage(Text.printable(halt.stop().message()));
    details.setStackTrace(
        CrashReport.of(debugger.inspector(), debugger.history()).stream()
            .map(Text::printable)
            .collect(Collectors.joining("\n")));
    ExceptionInfoResponse response = new ExceptionInfoResponse();
    response.setExceptionId(
        switch (halt.stop().reason()) {
          case RULE_BROKEN -> "broken rule";
          case STUCK -> "hang";
          default -> "crash";
        });
    response.setDescription(Text.printable(halt.failure()));
    response.setBreakMode(ExceptionBreakMode.ALWAYS);
    response.setDetails(details);
    return response;
  }

  /** Sends the firmware's exit code, or else the status of a run that ended in another way. */
  void reportExit(@Nullable Integer runStatus) {
    output.flush();
    Integer code = exitCode != null || abandoned ? exitCode : runStatus;
    if (code != null) {
      ExitedEventArguments event = new ExitedEventArguments();
      event.setExitCode(code);
      connection.client().exited(event);
    }
  }

  /** Debug information is read on demand, so any request or move may find damage in it. */
  void reportDebugInfoProblems() {
    debuggee.boards().forEach(board -> board.inspector().takeProblems().forEach(output::say));
  }

  void say(String line) {
    output.say(line);
  }

  void flushOutput() {
    output.flush();
  }

  private void requireStopped() {
    if (requestedMove != null) {
      throw new DebugException("The board is running.");
    } else if (over) {
      throw new DebugException("The firmware has ended.");
    }
  }

  private void reportStopAfterResponse(String reason) {
    failure = null;
    variables.forget();
    connection.afterResponse(() -> connection.client().stopped(stopped(reason)));
  }

  private void report(Halt halt) {
    output.flush();
    if (!halt.note().isEmpty()) {
      output.say(halt.note());
    }
    if (halt.kind() == Halt.Kind.EXITED) {
      exitCode = halt.stop().status();
    }
    if (exitCode != null || neverStops) {
      over = true;
      return;
    }
    StoppedEventArguments event = stopped(reasonFor(halt));
    if (halt.breakpoint() != null) {
      breakpoints
          .idOf(halt.breakpoint())
          .ifPresent(id -> event.setHitBreakpointIds(new Integer[] {id}));
    } else if (halt.kind() == Halt.Kind.FAILED) {
      failure = halt;
      event.setText(Text.printable(halt.failure()));
    } else if (halt.kind() == Halt.Kind.LIMIT) {
      event.setText("The limit on instructions or time is reached.");
    }
    if (event.getText() != null) {
      output.say(event.getText());
    }
    connection.client().stopped(event);
  }

  private static String reasonFor(Halt halt) {
    return switch (halt.kind()) {
      case BREAKPOINT -> "breakpoint";
      case WATCHPOINT -> "data breakpoint";
      case INTERRUPTED, LIMIT -> "pause";
      case HISTORY_BEGINS -> "entry";
      case FAILED -> "exception";
      default -> "step";
    };
  }

  private StoppedEventArguments stopped(String reason) {
    StoppedEventArguments event = new StoppedEventArguments();
    event.setReason(reason);
    event.setThreadId(debuggee.currentThread());
    event.setAllThreadsStopped(true);
    return event;
  }
}
