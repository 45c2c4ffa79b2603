package org.frsim.debug.dap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.eclipse.lsp4j.debug.DataBreakpoint;
import org.eclipse.lsp4j.debug.DataBreakpointAccessType;
import org.eclipse.lsp4j.debug.DataBreakpointInfoArguments;
import org.eclipse.lsp4j.debug.DataBreakpointInfoResponse;
import org.eclipse.lsp4j.debug.FunctionBreakpoint;
import org.eclipse.lsp4j.debug.InstructionBreakpoint;
import org.eclipse.lsp4j.debug.SetBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetDataBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetDataBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetInstructionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetInstructionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SourceBreakpoint;
import org.frsim.core.Hex;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.Breakpoints;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Inspector;
import org.frsim.debug.SourceLocation;
import org.frsim.debug.expr.Value;
import org.jspecify.annotations.Nullable;

/**
 * The client replaces whole sets of breakpoints: one for each file, and one for each other kind.
 */
final class BreakpointSets {
  private record Wish(
      Supplier<Breakpoint> make, @Nullable String condition, @Nullable String hitCount) {}

  private final Breakpoints breakpoints;
  private final Inspector inspector;
  private final SourceView sources;
  private final Variables variables;
  private final Map<String, List<Breakpoint>> sets = new HashMap<>();

  BreakpointSets(Debugger debugger, SourceView sources, Variables variables) {
    this.breakpoints = debugger.breakpoints();
    this.inspector = debugger.inspector();
    this.sources = sources;
    this.variables = variables;
  }

  SetBreakpointsResponse set(SetBreakpointsArguments args) {
    String file = sources.file(args.getSource());
    List<Wish> wishes = new ArrayList<>();
    for (SourceBreakpoint each :
        Objects.requireNonNullElse(args.getBreakpoints(), new SourceBreakpoint[0])) {
      wishes.add(
          new Wish(
              () -> at(file + ":" + sources.fromClient(each.getLine())),
              each.getCondition(),
              each.getHitCondition()));
    }
    SetBreakpointsResponse response = new SetBreakpointsResponse();
    response.setBreakpoints(replace("file " + args.getSource().getPath(), wishes));
    return response;
  }

  SetFunctionBreakpointsResponse set(SetFunctionBreakpointsArguments args) {
    List<Wish> wishes = new ArrayList<>();
    for (FunctionBreakpoint each : args.getBreakpoints()) {
      wishes.add(new Wish(() -> at(each.getName()), each.getCondition(), each.getHitCondition()));
    }
    SetFunctionBreakpointsResponse response = new SetFunctionBreakpointsResponse();
    response.setBreakpoints(replace("functions", wishes));
    return response;
  }

  SetInstructionBreakpointsResponse set(SetInstructionBreakpointsArguments args) {
    List<Wish> wishes = new ArrayList<>();
    for (InstructionBreakpoint each : args.getBreakpoints()) {
      int address = MemoryView.address(each.getInstructionReference(), each.getOffset());
      wishes.add(
          new Wish(() -> at("*" + Hex.word(address)), each.getCondition(), each.getHitCondition()));
    }
    SetInstructionBreakpointsResponse response = new SetInstructionBreakpointsResponse();
    response.setBreakpoints(replace("instructions", wishes));
    return response;
  }

  SetDataBreakpointsResponse set(SetDataBreakpointsArguments args) {
    List<Wish> wishes = new ArrayList<>();
    for (DataBreakpoint each : args.getBreakpoints()) {
      wishes.add(new Wish(() -> watch(each), each.getCondition(), each.getHitCondition()));
    }
    SetDataBreakpointsResponse response = new SetDataBreakpointsResponse();
    response.setBreakpoints(replace("data", wishes));
    return response;
  }

  /** A data id is an address and a length. */
  DataBreakpointInfoResponse describe(DataBreakpointInfoArguments args) {
    Value value = variables.find(args.getVariablesReference(), args.getName(), args.getFrameId());
    DataBreakpointInfoResponse response = new DataBreakpointInfoResponse();
    response.setDescription(
        args.getName() + (value.address().isPresent() ? "" : " is not in memory"));
    if (value.address().isPresent()) {
      response.setDataId(Hex.word(value.address().getAsInt()) + "/" + value.length());
      response.setAccessTypes(DataBreakpointAccessType.values());
    }
    return response;
  }

  private Breakpoint at(String place) {
    return breakpoints.add(place, inspector.top());
  }

  private Breakpoint watch(DataBreakpoint wish) {
    String[] range = wish.getDataId().split("/", 2);
    Breakpoint.Kind kind =
        switch (Objects.requireNonNullElse(wish.getAccessType(), DataBreakpointAccessType.WRITE)) {
          case READ -> Breakpoint.Kind.READ;
          case WRITE -> Breakpoint.Kind.WRITE;
          case READ_WRITE -> Breakpoint.Kind.ACCESS;
        };
    return breakpoints.watch(
        wish.getDataId(), kind, MemoryView.address(range[0], 0), Integer.parseInt(range[1]));
  }

  private org.eclipse.lsp4j.debug.Breakpoint[] replace(String name, List<Wish> wishes) {
    Objects.requireNonNullElse(sets.remove(name), List.<Breakpoint>of())
        .forEach(breakpoints::remove);
    return wishes.stream()
        .map(wish -> grant(name, wish))
        .toArray(org.eclipse.lsp4j.debug.Breakpoint[]::new);
  }

  private org.eclipse.lsp4j.debug.Breakpoint grant(String set, Wish wish) {
    var answer = new org.eclipse.lsp4j.debug.Breakpoint();
    Breakpoint breakpoint = null;
    try {
      String hitCount = Objects.requireNonNullElse(wish.hitCount(), "").strip();
      if (!hitCount.matches("\\d{0,18}")) {
        throw new DebugException("A hit count is a number: the first hit that stops.");
      }
      breakpoint = wish.make().get();
      breakpoints.setCondition(breakpoint, Objects.requireNonNullElse(wish.condition(), ""));
      breakpoint.ignore(hitCount.isEmpty() ? 0 : Long.parseLong(hitCount) - 1);
    } catch (DebugException e) {
      Optional.ofNullable(breakpoint).ifPresent(breakpoints::remove);
      answer.setMessage(e.getMessage());
      return answer;
    }
    sets.computeIfAbsent(set, key -> new ArrayList<>()).add(breakpoint);
    answer.setVerified(true);
    answer.setId(breakpoint.id());
    if (breakpoint.kind() == Breakpoint.Kind.EXECUTE) {
      SourceLocation site = breakpoint.sites().get(0);
      answer.setInstructionReference(Hex.word(site.address()));
      if (site.hasSource()) {
        answer.setSource(sources.source(site.file()));
        answer.setLine(sources.toClient(site.line()));
      }
    }
    return answer;
  }
}
