package org.frsim.debug.dap;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.eclipse.lsp4j.debug.Capabilities;
import org.eclipse.lsp4j.debug.CompletionsArguments;
import org.eclipse.lsp4j.debug.CompletionsResponse;
import org.eclipse.lsp4j.debug.ConfigurationDoneArguments;
import org.eclipse.lsp4j.debug.ContinueArguments;
import org.eclipse.lsp4j.debug.ContinueResponse;
import org.eclipse.lsp4j.debug.DataBreakpointInfoArguments;
import org.eclipse.lsp4j.debug.DataBreakpointInfoResponse;
import org.eclipse.lsp4j.debug.DisassembleArguments;
import org.eclipse.lsp4j.debug.DisassembleResponse;
import org.eclipse.lsp4j.debug.DisconnectArguments;
import org.eclipse.lsp4j.debug.EvaluateArguments;
import org.eclipse.lsp4j.debug.EvaluateResponse;
import org.eclipse.lsp4j.debug.ExceptionInfoArguments;
import org.eclipse.lsp4j.debug.ExceptionInfoResponse;
import org.eclipse.lsp4j.debug.GotoArguments;
import org.eclipse.lsp4j.debug.GotoTargetsArguments;
import org.eclipse.lsp4j.debug.GotoTargetsResponse;
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.eclipse.lsp4j.debug.NextArguments;
import org.eclipse.lsp4j.debug.PauseArguments;
import org.eclipse.lsp4j.debug.ReadMemoryArguments;
import org.eclipse.lsp4j.debug.ReadMemoryResponse;
import org.eclipse.lsp4j.debug.RestartArguments;
import org.eclipse.lsp4j.debug.ReverseContinueArguments;
import org.eclipse.lsp4j.debug.ScopesArguments;
import org.eclipse.lsp4j.debug.ScopesResponse;
import org.eclipse.lsp4j.debug.SetBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetDataBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetDataBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetInstructionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetInstructionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetVariableArguments;
import org.eclipse.lsp4j.debug.SetVariableResponse;
import org.eclipse.lsp4j.debug.StackTraceArguments;
import org.eclipse.lsp4j.debug.StackTraceResponse;
import org.eclipse.lsp4j.debug.StepBackArguments;
import org.eclipse.lsp4j.debug.StepInArguments;
import org.eclipse.lsp4j.debug.StepOutArguments;
import org.eclipse.lsp4j.debug.SteppingGranularity;
import org.eclipse.lsp4j.debug.TerminateArguments;
import org.eclipse.lsp4j.debug.Thread;
import org.eclipse.lsp4j.debug.ThreadsResponse;
import org.eclipse.lsp4j.debug.VariablesArguments;
import org.eclipse.lsp4j.debug.VariablesResponse;
import org.eclipse.lsp4j.debug.WriteMemoryArguments;
import org.eclipse.lsp4j.debug.WriteMemoryResponse;
import org.eclipse.lsp4j.debug.services.IDebugProtocolServer;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.StepKind;
import org.jspecify.annotations.Nullable;

/** The requests that frsim answers, each passed on to the class that does the work. */
final class Adapter implements IDebugProtocolServer {
  private final Debuggee debuggee;
  private final Lifecycle lifecycle;
  private final Execution execution;
  private final Output output;
  private final SourceView sources;
  private final BreakpointSets breakpoints;
  private final Variables variables;
  private final MemoryView memory;
  private final Completions completions;
  private final JumpTargets jumps;

  Adapter(
      Debuggee debuggee,
      Lifecycle lifecycle,
      Execution execution,
      Output output,
      SourceView sources,
      BreakpointSets breakpoints,
      Variables variables) {
    this.debuggee = debuggee;
    this.lifecycle = lifecycle;
    this.execution = execution;
    this.output = output;
    this.sources = sources;
    this.breakpoints = breakpoints;
    this.variables = variables;
    memory = new MemoryView(debuggee, sources);
    jumps = new JumpTargets(debuggee, sources);
    completions = new Completions(debuggee, sources);
  }

  @Override
  public CompletableFuture<Capabilities> initialize(InitializeRequestArguments args) {
    sources.useConventionsOf(args);
    output.setColours(Objects.equals(args.getSupportsANSIStyling(), true));
    execution.setClientTakesInvalidated(Objects.equals(args.getSupportsInvalidatedEvent(), true));
    lifecycle.initialize();
    Capabilities can = new Capabilities();
    can.setSupportsConfigurationDoneRequest(true);
    can.setSupportsConditionalBreakpoints(true);
    can.setSupportsHitConditionalBreakpoints(true);
    can.setSupportsFunctionBreakpoints(true);
    can.setSupportsInstructionBreakpoints(true);
    can.setSupportsDataBreakpoints(true);
    can.setSupportsEvaluateForHovers(true);
    can.setSupportsSetVariable(true);
    can.setSupportsStepBack(true);
    can.setSupportsSteppingGranularity(true);
    can.setSupportsReadMemoryRequest(true);
    can.setSupportsWriteMemoryRequest(true);
    can.setSupportsDisassembleRequest(true);
    can.setSupportsTerminateRequest(true);
    can.setSupportTerminateDebuggee(!lifecycle.ownsRuns());
    can.setSupportsRestartRequest(true);
    can.setSupportsLogPoints(true);
    can.setSupportsGotoTargetsRequest(true);
    can.setSupportsCompletionsRequest(true);
    can.setCompletionTriggerCharacters(new String[] {".", ">", "$"});
    can.setSupportsExceptionInfoRequest(true);
    can.setSupportsValueFormattingOptions(true);
    can.setSupportsANSIStyling(true);
    return completedFuture(can);
  }

  @Override
  public CompletableFuture<Void> launch(Map<String, Object> args) {
    return lifecycle.launch(args);
  }

  @Override
  public CompletableFuture<Void> attach(Map<String, Object> args) {
    return lifecycle.attach(args);
  }

  @Override
  public CompletableFuture<Void> configurationDone(ConfigurationDoneArguments args) {
    lifecycle.configurationDone();
    return done();
  }

  @Override
  public CompletableFuture<Void> restart(RestartArguments args) {
    return lifecycle.restart(((RestartRequest) args).configuration);
  }

  @Override
  public CompletableFuture<Void> disconnect(DisconnectArguments args) {
    return lifecycle.disconnect(args.getTerminateDebuggee());
  }

  @Override
  public CompletableFuture<Void> terminate(TerminateArguments args) {
    lifecycle.terminate();
    return done();
  }

  @Override
  public CompletableFuture<SetBreakpointsResponse> setBreakpoints(SetBreakpointsArguments args) {
    return completedFuture(breakpoints.set(args));
  }

  @Override
  public CompletableFuture<SetFunctionBreakpointsResponse> setFunctionBreakpoints(
      SetFunctionBreakpointsArguments args) {
    return completedFuture(breakpoints.set(args));
  }

  @Override
  public CompletableFuture<SetInstructionBreakpointsResponse> setInstructionBreakpoints(
      SetInstructionBreakpointsArguments args) {
    return completedFuture(breakpoints.set(args));
  }

  @Override
  public CompletableFuture<DataBreakpointInfoResponse> dataBreakpointInfo(
      DataBreakpointInfoArguments args) {
    return completedFuture(breakpoints.describe(args));
  }

  @Override
  public CompletableFuture<SetDataBreakpointsResponse> setDataBreakpoints(
      SetDataBreakpointsArguments args) {
    return completedFuture(breakpoints.set(args));
  }

  /** A crash always stops, so there is nothing to choose. */
  @Override
  public CompletableFuture<SetExceptionBreakpointsResponse> setExceptionBreakpoints(
      SetExceptionBreakpointsArguments args) {
    return completedFuture(new SetExceptionBreakpointsResponse());
  }

  @Override
  public CompletableFuture<ContinueResponse> continue_(ContinueArguments args) {
    execution.request(args.getThreadId(), debugger -> debugger.go(StepKind.CONTINUE));
    ContinueResponse response = new ContinueResponse();
    response.setAllThreadsContinued(true);
    return completedFuture(response);
  }

  @Override
  public CompletableFuture<Void> next(NextArguments args) {
    StepKind kind =
        byInstruction(args.getGranularity()) ? StepKind.INSTRUCTION_OVER : StepKind.LINE_OVER;
    return move(args.getThreadId(), debugger -> debugger.go(kind));
  }

  @Override
  public CompletableFuture<Void> stepIn(StepInArguments args) {
    StepKind kind = byInstruction(args.getGranularity()) ? StepKind.INSTRUCTION : StepKind.LINE;
    return move(args.getThreadId(), debugger -> debugger.go(kind));
  }

  /** Stepping out of the outermost frame continues. */
  @Override
  public CompletableFuture<Void> stepOut(StepOutArguments args) {
    return move(
        args.getThreadId(),
        debugger ->
            debugger.go(
                debugger.inspector().stack(2).size() < 2 ? StepKind.CONTINUE : StepKind.OUT));
  }

  @Override
  public CompletableFuture<Void> stepBack(StepBackArguments args) {
    StepKind kind =
        byInstruction(args.getGranularity()) ? StepKind.INSTRUCTION : StepKind.LINE_OVER;
    return move(args.getThreadId(), debugger -> debugger.undoStep(kind));
  }

  @Override
  public CompletableFuture<Void> reverseContinue(ReverseContinueArguments args) {
    return move(args.getThreadId(), debugger -> debugger.goBack(StepKind.CONTINUE));
  }

  @Override
  public CompletableFuture<GotoTargetsResponse> gotoTargets(GotoTargetsArguments args) {
    return completedFuture(jumps.find(args));
  }

  @Override
  public CompletableFuture<Void> goto_(GotoArguments args) {
    execution.jump(() -> jumps.jump(args));
    return done();
  }

  @Override
  public CompletableFuture<Void> pause(PauseArguments args) {
    execution.pause();
    return done();
  }

  @Override
  public CompletableFuture<ExceptionInfoResponse> exceptionInfo(ExceptionInfoArguments args) {
    return completedFuture(execution.describeFailure());
  }

  @Override
  public CompletableFuture<ThreadsResponse> threads() {
    ThreadsResponse response = new ThreadsResponse();
    response.setThreads(debuggee.threads().stream().map(Adapter::threadOf).toArray(Thread[]::new));
    return completedFuture(response);
  }

  @Override
  public CompletableFuture<StackTraceResponse> stackTrace(StackTraceArguments args) {
    return completedFuture(sources.stackTrace(args));
  }

  @Override
  public CompletableFuture<ScopesResponse> scopes(ScopesArguments args) {
    return completedFuture(variables.scopes(args));
  }

  @Override
  public CompletableFuture<VariablesResponse> variables(VariablesArguments args) {
    return completedFuture(variables.list(args));
  }

  @Override
  public CompletableFuture<SetVariableResponse> setVariable(SetVariableArguments args) {
    return completedFuture(execution.reportingChanges(false, () -> variables.set(args)));
  }

  @Override
  public CompletableFuture<EvaluateResponse> evaluate(EvaluateArguments args) {
    String expression = args.getExpression();
    if (expression.startsWith(Variables.MONITOR_PREFIX)) {
      return completedFuture(
          execution.reportingChanges(true, () -> variables.runMonitorCommand(expression)));
    }
    // The editor evaluates hovers and watches by itself, so they must not change the board.
    boolean typed = args.getContext() == null || args.getContext().equals("repl");
    return completedFuture(
        execution.reportingChanges(false, () -> variables.evaluate(args, typed)));
  }

  @Override
  public CompletableFuture<CompletionsResponse> completions(CompletionsArguments args) {
    return completedFuture(completions.complete(args));
  }

  @Override
  public CompletableFuture<ReadMemoryResponse> readMemory(ReadMemoryArguments args) {
    return completedFuture(memory.read(args));
  }

  @Override
  public CompletableFuture<WriteMemoryResponse> writeMemory(WriteMemoryArguments args) {
    return completedFuture(execution.reportingChanges(false, () -> memory.write(args)));
  }

  @Override
  public CompletableFuture<DisassembleResponse> disassemble(DisassembleArguments args) {
    return completedFuture(memory.disassemble(args));
  }

  private CompletableFuture<Void> move(int threadId, Function<Debugger, Halt> move) {
    execution.request(threadId, move);
    return done();
  }

  private static Thread threadOf(Debuggee.TaskThread task) {
    Thread thread = new Thread();
    thread.setId(task.id());
    thread.setName(task.name());
    return thread;
  }

  private static boolean byInstruction(@Nullable SteppingGranularity granularity) {
    return granularity == SteppingGranularity.INSTRUCTION;
  }

  private static CompletableFuture<Void> done() {
    return completedFuture(null);
  }
}
