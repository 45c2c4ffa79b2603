package org.frsim.debug.dap;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongPredicate;
import org.eclipse.lsp4j.debug.BreakpointEventArguments;
import org.eclipse.lsp4j.debug.DataBreakpointAccessType;
import org.eclipse.lsp4j.debug.DataBreakpointInfoArguments;
import org.eclipse.lsp4j.debug.DataBreakpointInfoResponse;
import org.eclipse.lsp4j.debug.SetBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetDataBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetDataBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetInstructionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetInstructionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SourceBreakpoint;
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.frsim.core.Hex;
import org.frsim.debug.Breakpoint;
import org.frsim.debug.DebugException;
import org.frsim.debug.DebuggedBoard;
import org.frsim.debug.SourceLocation;
import org.frsim.debug.expr.Value;
import org.jspecify.annotations.Nullable;

/**
 * The client's breakpoints. It replaces whole sets of them: one for each file, and one for each
 * other kind. A line or function is set on every board whose program has it.
 */
final class BreakpointSets {
  /** What to stop at. */
  private sealed interface Where {}

  /** A function or {@code file:line}. */
  private record Place(String text) implements Where {}

  private record Instruction(String reference, @Nullable Integer offset) implements Where {}

  /** The id is a memory reference, a slash and a length. */
  private record Data(String id, Breakpoint.Kind kind) implements Where {}

  private record Request(
      Where where,
      @Nullable String condition,
      @Nullable String hitCondition,
      @Nullable String logMessage) {}

  /** One of the client's breakpoints, and the debugger's breakpoints that carry it out. */
  private static final class Entry {
    final int id;
    final Request request;
    final Map<Breakpoint, DebuggedBoard> installed = new LinkedHashMap<>();
    String error = "";

    Entry(int id, Request request) {
      this.id = id;
      this.request = request;
    }

    void uninstall() {
      installed.forEach((breakpoint, board) -> board.breakpoints().remove(breakpoint));
      installed.clear();
    }
  }

  private final Debuggee debuggee;
  private final SourceView sources;
  private final Variables variables;
  private final Output output;
  private final Map<String, List<Entry>> sets = new LinkedHashMap<>();
  private int lastId;

  BreakpointSets(Debuggee debuggee, SourceView sources, Variables variables, Output output) {
    this.debuggee = debuggee;
    this.sources = sources;
    this.variables = variables;
    this.output = output;
  }

  SetBreakpointsResponse set(SetBreakpointsArguments args) {
    String file = sources.file(args.getSource());
    List<Request> requests =
        Arrays.stream(requireNonNullElse(args.getBreakpoints(), new SourceBreakpoint[0]))
            .map(
                each ->
                    new Request(
                        new Place(file + ":" + sources.fromClient(each.getLine())),
                        each.getCondition(),
                        each.getHitCondition(),
                        each.getLogMessage()))
            .toList();
    SetBreakpointsResponse response = new SetBreakpointsResponse();
    response.setBreakpoints(replace("file " + file, requests));
    return response;
  }

  SetFunctionBreakpointsResponse set(SetFunctionBreakpointsArguments args) {
    List<Request> requests =
        Arrays.stream(args.getBreakpoints())
            .map(
                each ->
                    new Request(
                        new Place(Objects.requireNonNull(each.getName())),
                        each.getCondition(),
                        each.getHitCondition(),
                        null))
            .toList();
    SetFunctionBreakpointsResponse response = new SetFunctionBreakpointsResponse();
    response.setBreakpoints(replace("functions", requests));
    return response;
  }

  SetInstructionBreakpointsResponse set(SetInstructionBreakpointsArguments args) {
    List<Request> requests =
        Arrays.stream(args.getBreakpoints())
            .map(
                each ->
                    new Request(
                        new Instruction(
                            Objects.requireNonNull(each.getInstructionReference()),
                            each.getOffset()),
                        each.getCondition(),
                        each.getHitCondition(),
                        null))
            .toList();
    SetInstructionBreakpointsResponse response = new SetInstructionBreakpointsResponse();
    response.setBreakpoints(replace("instructions", requests));
    return response;
  }

  SetDataBreakpointsResponse set(SetDataBreakpointsArguments args) {
    List<Request> requests =
        Arrays.stream(args.getBreakpoints())
            .map(
                each ->
                    new Request(
                        new Data(
                            Objects.requireNonNull(each.getDataId()), kindOf(each.getAccessType())),
                        each.getCondition(),
                        each.getHitCondition(),
                        null))
            .toList();
    SetDataBreakpointsResponse response = new SetDataBreakpointsResponse();
    response.setBreakpoints(replace("data", requests));
    return response;
  }

  DataBreakpointInfoResponse describe(DataBreakpointInfoArguments args) {
    Variables.Found found =
        variables.find(args.getVariablesReference(), args.getName(), args.getFrameId());
    Value value = found.node().value();
    DataBreakpointInfoResponse response = new DataBreakpointInfoResponse();
    response.setDescription(
        args.getName() + (value.address().isPresent() ? "" : " is not in memory"));
    if (value.address().isPresent()) {
      response.setDataId(
          debuggee.reference(found.frame().board(), value.address().getAsInt())
              + "/"
              + value.length());
      response.setAccessTypes(DataBreakpointAccessType.values());
    }
    return response;
  }

  /** Empty for a breakpoint that was set by a monitor command. */
  Optional<Integer> idOf(Breakpoint breakpoint) {
    return entries().stream()
        .filter(entry -> entry.installed.containsKey(breakpoint))
        .map(entry -> entry.id)
        .findFirst();
  }

  /** Sets all breakpoints afresh after a restart, and tells the client where they now are. */
  void setAgain(IDebugProtocolClient client, boolean newProgram) {
    for (Entry entry : entries()) {
      entry.uninstall();
      if (newProgram && entry.request.where() instanceof Data) {
        entry.error = "The variable may have moved with the restart. Set the breakpoint again.";
      } else {
        install(entry);
      }
      BreakpointEventArguments event = new BreakpointEventArguments();
      event.setReason("changed");
      event.setBreakpoint(describe(entry));
      client.breakpoint(event);
    }
  }

  private List<Entry> entries() {
    return sets.values().stream().flatMap(List::stream).toList();
  }

  /** A breakpoint that is requested again unchanged keeps its id and its count of hits. */
  private org.eclipse.lsp4j.debug.Breakpoint[] replace(String set, List<Request> requests) {
    Map<Request, Entry> kept = new HashMap<>();
    Set<Request> wanted = new HashSet<>(requests);
    for (Entry old : sets.getOrDefault(set, List.of())) {
      if (!wanted.contains(old.request)
          || old.installed.isEmpty()
          || kept.putIfAbsent(old.request, old) != null) {
        old.uninstall();
      }
    }
    List<Entry> entries = new ArrayList<>();
    for (Request request : requests) {
      Entry entry = kept.remove(request);
      if (entry == null) {
        entry = new Entry(++lastId, request);
        install(entry);
      }
      entries.add(entry);
    }
    sets.put(set, entries);
    return entries.stream().map(this::describe).toArray(org.eclipse.lsp4j.debug.Breakpoint[]::new);
  }

  private void install(Entry entry) {
    entry.error = "No firmware is being debugged.";
    for (DebuggedBoard board : debuggee.boards()) {
      Breakpoint breakpoint = null;
      try {
        breakpoint = add(entry.request.where(), board);
        if (breakpoint != null) {
          configure(breakpoint, entry.request, board);
          entry.installed.put(breakpoint, board);
        }
      } catch (DebugException e) {
        Optional.ofNullable(breakpoint).ifPresent(board.breakpoints()::remove);
        entry.error = String.valueOf(e.getMessage());
      }
    }
  }

  /** Null for an address on another board. */
  private @Nullable Breakpoint add(Where where, DebuggedBoard board) {
    if (where instanceof Instruction instruction) {
      Debuggee.Address at = debuggee.address(instruction.reference(), instruction.offset());
      return at.board() == board ? add(new Place("*" + Hex.word(at.value())), board) : null;
    } else if (where instanceof Data data) {
      String[] range = data.id().split("/(?=\\d{1,9}$)", 2);
      if (range.length != 2) {
        throw new DebugException("The data id is not an address and a length.");
      }
      Debuggee.Address at = debuggee.address(range[0], 0);
      return at.board() == board
          ? board
              .breakpoints()
              .watch(data.id(), data.kind(), at.value(), Integer.parseInt(range[1]))
          : null;
    }
    return board.breakpoints().add(((Place) where).text(), board.inspector().top());
  }

  private void configure(Breakpoint breakpoint, Request request, DebuggedBoard board) {
    board.breakpoints().setCondition(breakpoint, requireNonNullElse(request.condition(), ""));
    LongPredicate counts = HitCondition.parse(requireNonNullElse(request.hitCondition(), ""));
    String message = requireNonNullElse(request.logMessage(), "");
    if (message.isEmpty()) {
      breakpoint.setStopRule(counts);
      return;
    }
    String prefix = debuggee.boards().size() == 1 ? "" : "[" + board.name() + "] ";
    breakpoint.passWhenGoingBackwards();
    breakpoint.setStopRule(
        hit -> {
          if (counts.test(hit)) {
            output.log(prefix + LogMessage.format(message, board.inspector()));
          }
          return false;
        });
  }

  private org.eclipse.lsp4j.debug.Breakpoint describe(Entry entry) {
    var shown = new org.eclipse.lsp4j.debug.Breakpoint();
    shown.setId(entry.id);
    shown.setVerified(!entry.installed.isEmpty());
    if (entry.installed.isEmpty()) {
      shown.setMessage(entry.error);
      return shown;
    }
    Map.Entry<Breakpoint, DebuggedBoard> first = entry.installed.entrySet().iterator().next();
    Breakpoint breakpoint = first.getKey();
    if (breakpoint.kind() == Breakpoint.Kind.EXECUTE) {
      SourceLocation site = breakpoint.sites().get(0);
      shown.setInstructionReference(debuggee.reference(first.getValue(), site.address()));
      shown.setMessage(breakpoint.notice().isEmpty() ? null : breakpoint.notice());
      if (site.hasSource()) {
        shown.setSource(sources.source(site.file()));
        shown.setLine(sources.toClient(site.line()));
      }
    }
    return shown;
  }

  private static Breakpoint.Kind kindOf(@Nullable DataBreakpointAccessType access) {
    return switch (requireNonNullElse(access, DataBreakpointAccessType.WRITE)) {
      case READ -> Breakpoint.Kind.READ;
      case WRITE -> Breakpoint.Kind.WRITE;
      case READ_WRITE -> Breakpoint.Kind.ACCESS;
    };
  }
}
