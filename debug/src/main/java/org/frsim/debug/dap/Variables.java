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
import org.frsim.core.Hex;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Inspector;
import org.frsim.debug.StackFrame;
import org.frsim.debug.VariableNode;
import org.frsim.debug.VariableScope;
import org.frsim.debug.expr.Value;
import org.frsim.debug.expr.ValueText;
import org.frsim.debug.monitor.Monitor;
import org.jspecify.annotations.Nullable;

/** The tree of scopes and variables. Its references hold until the board moves. */
final class Variables {
  private static final int MAX_REFERENCES = 100_000;
  private static final int MAX_PAGE = 10_000;

  /** Something with named values in it. */
  private record Group(int count, boolean indexed, IntFunction<VariableNode> child) {
    static Group of(List<VariableNode> nodes) {
      return new Group(nodes.size(), false, nodes::get);
    }
  }

  private final Debugger debugger;
  private final Inspector inspector;
  private final SourceView sources;
  private final List<Supplier<Group>> groups = new ArrayList<>();

  Variables(Debugger debugger, SourceView sources) {
    this.debugger = debugger;
    this.inspector = debugger.inspector();
    this.sources = sources;
  }

  void forget() {
    groups.clear();
  }

  ScopesResponse scopes(ScopesArguments args) {
    int id = sources.frame(args.getFrameId()).level() + 1;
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
    Arrays.setAll(variables, i -> describe(group.child().apply(start + i), args.getFormat()));
    VariablesResponse response = new VariablesResponse();
    response.setVariables(variables);
    return response;
  }

  SetVariableResponse set(SetVariableArguments args) {
    Value target = find(args.getVariablesReference(), args.getName(), null);
    debugger.edit(target.assignment(inspector.evaluate(args.getValue(), inspector.top())));
    SetVariableResponse response = new SetVariableResponse();
    response.setValue(
        text(find(args.getVariablesReference(), args.getName(), null), args.getFormat()));
    return response;
  }

  /** In the console, a line that starts with {@code monitor} is a command. */
  EvaluateResponse evaluate(EvaluateArguments args) {
    EvaluateResponse response = new EvaluateResponse();
    String expression = args.getExpression();
    if (expression.startsWith("monitor ")) {
      StringJoiner lines = new StringJoiner("\n");
      Monitor.remote(debugger, lines::add).execute(expression.substring("monitor ".length()));
      response.setResult(lines.toString());
      return response;
    }
    StackFrame frame = sources.frame(args.getFrameId());
    Value value =
        "hover".equals(args.getContext())
            ? inspector.evaluate(expression, frame)
            : debugger.execute(expression, frame);
    Variable shown = describe(VariableNode.of(expression, value), args.getFormat());
    response.setResult(shown.getValue());
    response.setType(shown.getType());
    response.setVariablesReference(shown.getVariablesReference());
    response.setIndexedVariables(shown.getIndexedVariables());
    response.setMemoryReference(shown.getMemoryReference());
    return response;
  }

  /** A child by its name or, with no reference, an expression. */
  Value find(@Nullable Integer reference, String name, @Nullable Integer frame) {
    if (reference == null || reference == 0) {
      return inspector.evaluate(name, sources.frame(frame));
    }
    Group group = group(reference);
    int first = name.matches("\\[\\d{1,9}]") ? Integer.parseInt(name.replaceAll("\\D", "")) : 0;
    for (int i = first; i < group.count() && i - first < MAX_REFERENCES; i++) {
      if (group.child().apply(i).name().equals(name)) {
        return group.child().apply(i).value();
      }
    }
    throw new DebugException("There is no variable named " + name + ".");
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
    scope.setVariablesReference(refer(() -> Group.of(nodesIn(parts, sources.frame(frameId)))));
    return scope;
  }

  /** A variable hides one of the same name in an earlier part. */
  private List<VariableNode> nodesIn(VariableScope[] parts, StackFrame frame) {
    Map<String, VariableNode> nodes = new LinkedHashMap<>();
    for (VariableScope part : parts) {
      part.list(inspector, frame).forEach(node -> nodes.put(node.name(), node));
    }
    return List.copyOf(nodes.values());
  }

  private Variable describe(VariableNode node, @Nullable ValueFormat format) {
    Variable variable = new Variable();
    variable.setName(node.name());
    variable.setValue(text(node.value(), format));
    variable.setType(node.value().type().toString());
    if (node.childCount() > 0) {
      variable.setVariablesReference(
          refer(() -> new Group(node.childCount(), node.isArray(), node::child)));
    }
    if (node.isArray()) {
      variable.setIndexedVariables(node.childCount());
    }
    node.memoryAddress().ifPresent(address -> variable.setMemoryReference(Hex.word(address)));
    return variable;
  }

  private String text(Value value, @Nullable ValueFormat format) {
    boolean hex = format != null && Objects.equals(format.getHex(), true);
    return ValueText.orError(value, inspector.symbols(), hex ? 'x' : ' ');
  }
}
