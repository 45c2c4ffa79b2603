package org.frsim.debug.dap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.eclipse.lsp4j.debug.EvaluateArguments;
import org.eclipse.lsp4j.debug.EvaluateResponse;
import org.eclipse.lsp4j.debug.Scope;
import org.eclipse.lsp4j.debug.ScopesArguments;
import org.eclipse.lsp4j.debug.ScopesResponse;
import org.eclipse.lsp4j.debug.SetVariableArguments;
import org.eclipse.lsp4j.debug.SetVariableResponse;
import org.eclipse.lsp4j.debug.ValueFormat;
import org.eclipse.lsp4j.debug.Variable;
import org.eclipse.lsp4j.debug.VariablesArguments;
import org.eclipse.lsp4j.debug.VariablesArgumentsFilter;
import org.eclipse.lsp4j.debug.VariablesResponse;
import org.frsim.debug.DebugException;
import org.frsim.debug.VariableNode;
import org.frsim.debug.VariableScope;
import org.frsim.debug.expr.Value;
import org.frsim.debug.expr.ValueText;
import org.frsim.debug.monitor.Monitor;
import org.frsim.support.Text;
import org.jspecify.annotations.Nullable;

/** The tree of scopes and variables. Its references are valid until the boards move. */
final class Variables {
  /** In the debug console, what follows this is a monitor command. */
  static final String MONITOR_PREFIX = "monitor ";

  private static final int MAX_REFERENCES = 100_000;
  private static final int MAX_PAGE = 10_000;

  /** A variable, and the frame that it was found in. */
  record Found(VariableNode node, Debuggee.Frame frame) {}

  /** The children of a scope or of a variable. */
  private record Group(
      Debuggee.Frame frame, int count, boolean indexed, IntFunction<VariableNode> child) {}

  private final Debuggee debuggee;
  private final List<Supplier<Group>> groups = new ArrayList<>();

  Variables(Debuggee debuggee) {
    this.debuggee = debuggee;
  }

  void forget() {
    groups.clear();
  }

  ScopesResponse scopes(ScopesArguments args) {
    int id = debuggee.frame(args.getFrameId()).id();
    ScopesResponse response = new ScopesResponse();
    response.setScopes(
        new Scope[] {
          scope("Locals", "locals", id, VariableScope.ARGUMENTS, VariableScope.LOCALS),
          scope("Globals", null, id, VariableScope.GLOBALS),
          scope("Registers", "registers", id, VariableScope.REGISTERS),
          scope("Device registers", "registers", id, VariableScope.DEVICES)
        });
    return response;
  }

  VariablesResponse list(VariablesArguments args) {
    Group group = group(args.getVariablesReference());
    int start = Math.max(0, Objects.requireNonNullElse(args.getStart(), 0));
    int asked = Objects.requireNonNullElse(args.getCount(), 0);
    int count = Math.min(group.count() - start, asked > 0 ? Math.min(asked, MAX_PAGE) : MAX_PAGE);
    boolean wanted =
        args.getFilter() == null
            || group.indexed() == (args.getFilter() == VariablesArgumentsFilter.INDEXED);
    Variable[] variables = new Variable[wanted ? Math.max(0, count) : 0];
    Arrays.setAll(
        variables, i -> describe(group.child().apply(start + i), group.frame(), args.getFormat()));
    VariablesResponse response = new VariablesResponse();
    response.setVariables(variables);
    return response;
  }

  /** The new value is an expression in the variable's own frame. */
  SetVariableResponse set(SetVariableArguments args) {
    Found target = find(args.getVariablesReference(), args.getName(), null);
    Debuggee.Frame frame = target.frame();
    Value value = execute(args.getValue(), frame);
    debuggee.debugger().edit(target.node().value().assignment(value));
    Found changed = find(args.getVariablesReference(), args.getName(), null);
    Variable shown = describe(changed.node(), frame, args.getFormat());
    SetVariableResponse response = new SetVariableResponse();
    response.setValue(shown.getValue());
    response.setType(shown.getType());
    response.setVariablesReference(shown.getVariablesReference());
    response.setIndexedVariables(shown.getIndexedVariables());
    return response;
  }

  /** The line starts with {@link #MONITOR_PREFIX}. */
  EvaluateResponse runMonitorCommand(String line) {
    StringJoiner lines = new StringJoiner("\n");
    Monitor.remote(debuggee.debugger(), printed -> lines.add(Text.printable(printed)))
        .execute(line.substring(MONITOR_PREFIX.length()));
    EvaluateResponse response = new EvaluateResponse();
    response.setResult(lines.toString());
    return response;
  }

  EvaluateResponse evaluate(EvaluateArguments args, boolean mayChangeBoard) {
    String expression = args.getExpression();
    Debuggee.Frame frame = debuggee.frame(args.getFrameId());
    Value value =
        mayChangeBoard
            ? execute(expression, frame)
            : frame.inspector().evaluate(expression, frame.frame());
    Variable shown = describe(VariableNode.of(expression, value), frame, args.getFormat());
    EvaluateResponse response = new EvaluateResponse();
    response.setResult(shown.getValue());
    response.setType(shown.getType());
    response.setVariablesReference(shown.getVariablesReference());
    response.setIndexedVariables(shown.getIndexedVariables());
    response.setMemoryReference(shown.getMemoryReference());
    return response;
  }

  /** A child by its name or, with no reference, an expression. */
  Found find(@Nullable Integer reference, String name, @Nullable Integer frameId) {
    if (reference == null || reference == 0) {
      Debuggee.Frame frame = debuggee.frame(frameId);
      return new Found(
          VariableNode.of(name, frame.inspector().evaluate(name, frame.frame())), frame);
    }
    Group group = group(reference);
    int first = name.matches("\\[\\d{1,9}]") ? Integer.parseInt(name.replaceAll("\\D", "")) : 0;
    for (int i = first; i < group.count() && i - first < MAX_REFERENCES; i++) {
      if (group.child().apply(i).name().equals(name)) {
        return new Found(group.child().apply(i), group.frame());
      }
    }
    throw new DebugException("There is no variable named " + name + ".");
  }

  private Value execute(String expression, Debuggee.Frame frame) {
    debuggee.select(frame.board());
    return debuggee.debugger().execute(expression, frame.frame());
  }

  private Group group(int reference) {
    if (reference < 1 || reference > groups.size()) {
      throw new DebugException("The variable reference " + reference + " is not valid now.");
    }
    return groups.get(reference - 1).get();
  }

  private int refer(Supplier<Group> group) {
    if (groups.size() >= MAX_REFERENCES) {
      throw new DebugException("Too many variables are open; step to close them.");
    }
    groups.add(group);
    return groups.size();
  }

  private Scope scope(String name, @Nullable String hint, int frameId, VariableScope... parts) {
    Scope scope = new Scope();
    scope.setName(name);
    scope.setPresentationHint(hint);
    scope.setVariablesReference(refer(() -> groupOf(parts, debuggee.frame(frameId))));
    return scope;
  }

  /** A variable hides one of the same name in an earlier part. */
  private static Group groupOf(VariableScope[] parts, Debuggee.Frame frame) {
    Map<String, VariableNode> nodes = new LinkedHashMap<>();
    for (VariableScope part : parts) {
      part.list(frame.inspector(), frame.frame()).forEach(node -> nodes.put(node.name(), node));
    }
    List<VariableNode> children = List.copyOf(nodes.values());
    return new Group(frame, children.size(), false, children::get);
  }

  private Variable describe(VariableNode node, Debuggee.Frame frame, @Nullable ValueFormat format) {
    boolean hex = format != null && Objects.equals(format.getHex(), true);
    Variable variable = new Variable();
    variable.setName(node.name());
    variable.setEvaluateName(node.expression());
    variable.setValue(
        ValueText.orError(node.value(), frame.inspector().symbols(), hex ? 'x' : ' '));
    variable.setType(node.value().type().toString());
    if (node.childCount() > 0) {
      variable.setVariablesReference(
          refer(() -> new Group(frame, node.childCount(), node.isArray(), node::child)));
    }
    if (node.isArray()) {
      variable.setIndexedVariables(node.childCount());
    }
    node.memoryAddress()
        .ifPresent(
            address -> variable.setMemoryReference(debuggee.reference(frame.board(), address)));
    return variable;
  }
}
