package org.frsim.debug.dap;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.eclipse.lsp4j.debug.TerminatedEventArguments;
import org.frsim.debug.DebugException;
import org.frsim.debug.server.Protocol.Parting;
import org.jspecify.annotations.Nullable;

/**
 * How a session starts, restarts and ends.
 *
 * <p>A session either owns its runs, which it launches and closes itself, or is given one that
 * outlives it. An owned run is closed before the client hears of its end, so that its reports are
 * written and shown by the time that the editor ends this process.
 */
final class Lifecycle {
  private final Debuggee debuggee;
  private final Connection connection;
  private final Execution execution;
  private final SourceView sources;
  private final BreakpointSets breakpoints;
  private final boolean ownsRuns;
  private final Runnable beforeEnd;
  private Map<String, Object> configuration = Map.of();
  private boolean startedByLaunch;
  private boolean started;
  private boolean configured;
  private boolean terminatedSent;

  /** Whether a launch or a restart has been requested and not yet begun. */
  private boolean startWanted;

  /** The response to the last {@code launch} or {@code restart}. */
  private CompletableFuture<Void> startResponse = completedFuture(null);

  private final CompletableFuture<Void> disconnectResponse = new CompletableFuture<>();
  private @Nullable Parting parting;

  Lifecycle(
      Debuggee debuggee,
      Connection connection,
      Execution execution,
      SourceView sources,
      BreakpointSets breakpoints,
      boolean ownsRuns,
      Runnable beforeEnd) {
    this.debuggee = debuggee;
    this.connection = connection;
    this.execution = execution;
    this.sources = sources;
    this.breakpoints = breakpoints;
    this.ownsRuns = ownsRuns;
    this.beforeEnd = beforeEnd;
  }

  boolean ownsRuns() {
    return ownsRuns;
  }

  /** Breakpoints need a program, so a session that launches asks for them after the launch. */
  void initialize() {
    if (!ownsRuns) {
      connection.afterResponse(connection.client()::initialized);
    }
  }

  CompletableFuture<Void> launch(Map<String, Object> arguments) {
    requireNotStarted();
    startedByLaunch = true;
    return ownsRuns ? requestStart(arguments) : attach(arguments);
  }

  CompletableFuture<Void> attach(Map<String, Object> arguments) {
    requireNotStarted();
    if (ownsRuns) {
      throw new DebugException(
          "frsim dap only launches. To attach, connect the editor to the port of"
              + " 'frsim run IMAGE --dap PORT'.");
    }
    configuration = arguments;
    applyConfiguration();
    started = true;
    connection.afterResponse(this::beginIfReady);
    return completedFuture(null);
  }

  void configurationDone() {
    if (!configured) {
      configured = true;
      connection.afterResponse(this::beginIfReady);
    }
  }

  CompletableFuture<Void> restart(@Nullable Map<String, Object> arguments) {
    if (!started || terminatedSent || startWanted) {
      throw new DebugException("There is no run to restart.");
    }
    execution.abandon();
    return requestStart(Objects.requireNonNullElse(arguments, configuration));
  }

  /** Some clients take the response for the end, without waiting for the event. */
  void terminate() {
    beforeEnd.run();
    execution.abandon();
    if (debuggee.debuggerOrNull() == null) {
      connection.afterResponse(() -> announceEnd(null));
    }
  }

  CompletableFuture<Void> disconnect(@Nullable Boolean terminateDebuggee) {
    boolean ends =
        ownsRuns
            || terminatedSent
            || Objects.requireNonNullElse(terminateDebuggee, startedByLaunch);
    part(ends ? Parting.ENDED : Parting.DETACHED);
    if (debuggee.debuggerOrNull() == null) {
      runEnded(null);
    }
    return disconnectResponse;
  }

  void connectionLost() {
    part(terminatedSent ? Parting.ENDED : Parting.DROPPED);
  }

  boolean hasParted() {
    return parting != null;
  }

  Parting parting() {
    return Objects.requireNonNullElse(parting, Parting.ENDED);
  }

  /** Whether the session is done with the present run. */
  boolean mustLeaveRun() {
    return hasParted() || (ownsRuns && execution.isOver());
  }

  /** The configuration of the run to launch now, or null if none is wanted. */
  @Nullable Map<String, Object> takeLaunch() {
    boolean wanted = startWanted;
    startWanted = false;
    return wanted ? configuration : null;
  }

  /** A run has been built, or put back to its start. */
  void launched() {
    execution.reset();
    applyConfiguration();
    startResponse.complete(null);
    if (started) {
      breakpoints.setAgain(connection.client(), /* newProgram= */ ownsRuns);
    } else {
      started = true;
      connection.client().initialized();
    }
    beginIfReady();
  }

  void launchFailed(DebugException cause) {
    if (!startResponse.completeExceptionally(cause)) {
      execution.say(String.valueOf(cause.getMessage()));
    }
    if (started) {
      runEnded(null);
    }
  }

  /** The session has left its run. An owned run is closed by now, and has an exit status. */
  void runEnded(@Nullable Integer status) {
    if (hasParted()) {
      if (parting == Parting.ENDED) {
        beforeEnd.run();
      }
      execution.flushOutput();
      startResponse.completeExceptionally(new DebugException("The session has ended."));
      disconnectResponse.complete(null);
    } else if (!startWanted) {
      announceEnd(status);
    }
  }

  /** For a run that the session does not own. True if it was restarted. */
  boolean restartOrEndInPlace() {
    if (takeLaunch() != null) {
      debuggee.debugger().startOver();
      launched();
      return true;
    } else if (execution.isOver() && !hasParted()) {
      announceEnd(null);
    }
    return false;
  }

  private void requireNotStarted() {
    if (started || startWanted) {
      throw new DebugException("The session has already started.");
    }
  }

  private CompletableFuture<Void> requestStart(Map<String, Object> arguments) {
    configuration = arguments;
    startWanted = true;
    startResponse = new CompletableFuture<>();
    return startResponse;
  }

  private void applyConfiguration() {
    debuggee.debugger().setStepIntoInterrupts(isOn("stepIntoInterrupts"));
    if (configuration.get("cwd") instanceof String directory) {
      sources.setDirectory(directory);
    }
    if (!ownsRuns && configuration.get("select") instanceof String board) {
      try {
        debuggee.debugger().select(board);
      } catch (DebugException e) {
        execution.say(String.valueOf(e.getMessage()));
      }
    }
    if (!ownsRuns && configuration.containsKey("program")) {
      execution.say("The program and run options are ignored: frsim was started with its own.");
    }
  }

  private void beginIfReady() {
    if (started && configured && !execution.isOver()) {
      execution.begin(isOn("stopOnEntry"), isOn("noDebug"));
    }
  }

  private boolean isOn(String key) {
    return Objects.equals(configuration.get(key), true);
  }

  private void part(Parting how) {
    parting = execution.isOver() && !startWanted ? Parting.ENDED : how;
    execution.abandon();
  }

  /** Only once: some clients answer each {@code terminated} with another {@code terminate}. */
  private void announceEnd(@Nullable Integer status) {
    if (!terminatedSent) {
      terminatedSent = true;
      beforeEnd.run();
      execution.reportExit(status);
      connection.client().terminated(new TerminatedEventArguments());
    }
  }
}
