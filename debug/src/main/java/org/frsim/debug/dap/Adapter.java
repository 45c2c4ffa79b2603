package org.frsim.debug.dap;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.eclipse.lsp4j.debug.Capabilities;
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
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.eclipse.lsp4j.debug.NextArguments;
import org.eclipse.lsp4j.debug.PauseArguments;
import org.eclipse.lsp4j.debug.ReadMemoryArguments;
import org.eclipse.lsp4j.debug.ReadMemoryResponse;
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
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.eclipse.lsp4j.debug.services.IDebugProtocolServer;
import org.frsim.debug.Debugger;
import org.frsim.debug.Halt;
import org.frsim.debug.StepKind;
import org.frsim.debug.server.Protocol.Parting;
import org.jspecify.annotations.Nullable;

/** The requests. The board is the one that frsim was started with, for launch and attach alike. */
final class Adapter implements IDebugProtocolServer {
  private final Debugger debugger;
  private final Execution execution;
  private final SourceView sources;
  private final BreakpointSets breakpoints;
  private final Variables variables;
  private final MemoryView memory;
  private boolean started;
  private boolean configured;
  private boolean launched;
  private boolean stopOnEntry;

  Adapter(Debugger debugger, Execution execution) {
    this.debugger = debugger;
    this.execution = execution;
    sources = new SourceView(debugger.inspector());
    variables = new Variables(debugger, sources);
    breakpoints = new BreakpointSets(debugger, sources, variables);
    memory = new MemoryView(debugger, sources);
  }

  @Override
  public CompletableFuture<Capabilities> initialize(InitializeRequestArguments args) {
    sources.adopt(args);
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
    can.setSupportTerminateDebuggee(true);
    execution.later(IDebugProtocolClient::initialized);
    return completedFuture(can);
  }

  @Override
  public CompletableFuture<Void> launch(Map<String, Object> args) {
    launched = true;
    return attach(args);
  }

  @Override
  public CompletableFuture<Void> attach(Map<String, Object> args) {
    stopOnEntry = Objects.equals(args.get("stopOnEntry"), true);
    debugger.setStepIntoInterrupts(Objects.equals(args.get("stepIntoInterrupts"), true));
    if (args.get("cwd") instanceof String directory) {
      sources.setDirectory(directory);
    }
    started = true;

    return beginIfReady();
  }

  @Override
  public CompletableFuture<Void> configurationDone(ConfigurationDoneArguments args) {
    configured = true;
    return beginIfReady();
  }

  @Override
  public CompletableFuture<Void> disconnect(DisconnectArguments args) {
    boolean end = Objects.requireNonNullElse(args.getTerminateDebuggee(), launched);
    execution.later(client -> execution.part(end ? Parting.ENDED : Parting.DETACHED));
    return done();
  }

  @Override
  public CompletableFuture<Void> terminate(TerminateArguments args) {
    execution.later(client -> execution.terminate());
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
    start(() -> debugger.go(StepKind.CONTINUE));
    ContinueResponse response = new ContinueResponse();
    response.setAllThreadsContinued(true);
    return completedFuture(response);
  }

  @Override
  public CompletableFuture<Void> next(NextArguments args) {
    start(
        () ->
            debugger.go(
                byInstruction(args.getGranularity())
                    ? StepKind.INSTRUCTION_OVER
                    : StepKind.LINE_OVER));
    return done();
  }

  @Override
  public CompletableFuture<Void> stepIn(StepInArguments args) {
    start(
        () ->
            debugger.go(
                byInstruction(args.getGranularity()) ? StepKind.INSTRUCTION : StepKind.LINE));
    return done();
  }

  @Override
  public CompletableFuture<Void> stepOut(StepOutArguments args) {
    boolean outermost = debugger.inspector().stack(2).size() < 2;
    start(() -> debugger.go(outermost ? StepKind.CONTINUE : StepKind.OUT));
    return done();
  }

  @Override
  public CompletableFuture<Void> stepBack(StepBackArguments args) {
    start(
        () ->
            debugger.undoStep(
                byInstruction(args.getGranularity()) ? StepKind.INSTRUCTION : StepKind.LINE_OVER));
    return done();
  }

  @Override
  public CompletableFuture<Void> reverseContinue(ReverseContinueArguments args) {
    start(() -> debugger.goBack(StepKind.CONTINUE));
    return done();
  }

  @Override
  public CompletableFuture<Void> pause(PauseArguments args) {
    debugger.interrupt();
    return done();
  }

  @Override
  public CompletableFuture<ThreadsResponse> threads() {
    Thread cpu = new Thread();
    cpu.setId(Execution.THREAD);
    cpu.setName("FR71");
    ThreadsResponse response = new ThreadsResponse();
    response.setThreads(new Thread[] {cpu});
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
    return completedFuture(variables.set(args));
  }

  @Override
  public CompletableFuture<EvaluateResponse> evaluate(EvaluateArguments args) {

    return completedFuture(variables.evaluate(args));
  }

  @Override
  public CompletableFuture<ReadMemoryResponse> readMemory(ReadMemoryArguments args) {
    return completedFuture(memory.read(args));
  }

  @Override
  public CompletableFuture<WriteMemoryResponse> writeMemory(WriteMemoryArguments args) {
    return completedFuture(memory.write(args));
  }

  @Override
  public CompletableFuture<DisassembleResponse> disassemble(DisassembleArguments args) {
    return completedFuture(memory.disassemble(args));
  }

  private CompletableFuture<Void> beginIfReady() {
    if (started && configured && stopOnEntry) {
      execution.later(client -> client.stopped(Execution.stopped("entry")));
    } else if (started && configured) {
      start(debugger::begin);
    }
    return done();
  }

  private void start(Supplier<Halt> motion) {
    execution.start(motion);
    variables.forget();
  }

  private static boolean byInstruction(@Nullable SteppingGranularity granularity) {
    return granularity == SteppingGranularity.INSTRUCTION;
  }

  private static CompletableFuture<Void> done() {
    return completedFuture(null);
  }
}
