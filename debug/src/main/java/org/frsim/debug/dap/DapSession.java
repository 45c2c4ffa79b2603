package org.frsim.debug.dap;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.server.Protocol.Parting;
import org.frsim.support.Daemon;
import org.jspecify.annotations.Nullable;

/**
 * One editor's session. A background thread reads the requests, and the emulation's thread answers
 * them in order, also while the boards run.
 */
public final class DapSession implements AutoCloseable {
  private final Connection connection;
  private final Output output;
  private final Debuggee debuggee = new Debuggee();
  private final Execution execution;
  private final Lifecycle lifecycle;
  private final @Nullable Launcher launcher;

  /** It holds one request, so a client that floods has to wait. */
  private final BlockingQueue<Runnable> incoming = new ArrayBlockingQueue<>(1);

  /** A session on a run that exists. The stream takes the responses and events. */
  public DapSession(Debugger debugger, OutputStream out) {
    this(out, null, () -> {});
    open(debugger);
  }

  DapSession(OutputStream out, @Nullable Launcher launcher, Runnable beforeEnd) {
    this.launcher = launcher;
    connection = new Connection(out);
    output = new Output(connection.client());
    SourceView sources = new SourceView(debuggee);
    Variables variables = new Variables(debuggee);
    BreakpointSets breakpoints = new BreakpointSets(debuggee, sources, variables, output);
    execution = new Execution(debuggee, connection, output, variables, breakpoints);
    lifecycle =
        new Lifecycle(
            debuggee, connection, execution, sources, breakpoints, launcher != null, beforeEnd);
    connection.answerWith(
        new Adapter(debuggee, lifecycle, execution, output, sources, breakpoints, variables));
  }

  /** Answers a message, given without its header. It may be called during {@link #move}. */
  public void handle(String text) {
    output.flush();
    if (!connection.receive(text)) {
      output.say("A message was ignored: it is not a request in JSON.");
    }
    execution.reportDebugInfoProblems();
  }

  /** Carries out the step, run or restart that was requested. False if there is none. */
  public boolean move() {
    boolean moved = execution.move();
    return launcher == null ? lifecycle.restartOrEndInPlace() || moved : moved;
  }

  @Override
  public void close() {
    output.close();
    debuggee.set(null);
  }

  void open(Debugger debugger) {
    debuggee.set(debugger);
    // A launched run already prints its selected board's console and semihosting on its streams.
    output.listenTo(debugger, launcher != null);
  }

  Parting serve(InputStream in) throws InterruptedException {
    Thread reader = Daemon.start("dap", () -> read(new MessageReader(in)));
    try {
      if (launcher == null) {
        debug(debuggee.debugger());
        lifecycle.runEnded(null);
      } else {
        serveLaunches(launcher);
      }
      return lifecycle.parting();
    } finally {
      reader.interrupt();
    }
  }

  private void serveLaunches(Launcher runs) throws InterruptedException {
    while (!lifecycle.hasParted()) {
      Map<String, Object> configuration = lifecycle.takeLaunch();
      if (configuration == null) {
        incoming.take().run();
      } else {
        launch(runs, configuration);
      }
    }
  }

  private void launch(Launcher runs, Map<String, Object> configuration) {
    int status;
    try {
      status =
          runs.run(
              new Launcher.Launch(
                  configuration, output.stream("stdout"), output.stream("stderr"), this::drive));
    } catch (DebugException e) {
      lifecycle.launchFailed(e);
      return;
    } finally {
      output.stopListening();
      debuggee.set(null);
    }
    lifecycle.runEnded(status);
  }

  private void drive(Debugger debugger) {
    open(debugger);
    lifecycle.launched();
    try {
      debug(debugger);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void debug(Debugger debugger) throws InterruptedException {
    answerWaitingRequest();
    while (!lifecycle.mustLeaveRun() && !debugger.isCancelled()) {
      if (!move()) {
        debugger.inbox().awaitOne();
      }
    }
  }

  /** While a run is being closed, requests wait for what follows it. */
  private boolean answerWaitingRequest() {
    Runnable request = lifecycle.mustLeaveRun() ? null : incoming.poll();
    if (request != null) {
      request.run();
    }
    return request != null;
  }

  private void read(MessageReader reader) throws InterruptedException {
    try {
      for (String message = reader.next(); message != null; message = reader.next()) {
        String text = message;
        post(() -> handle(text));
      }
    } catch (IOException e) {
      post(() -> output.say(String.valueOf(e.getMessage())));
    }
    post(lifecycle::connectionLost);
  }

  private void post(Runnable request) throws InterruptedException {
    incoming.put(request);
    Debugger debugger = debuggee.debuggerOrNull();
    if (debugger != null) {
      var unused = debugger.inbox().submit(this::answerWaitingRequest);
    }
  }
}
