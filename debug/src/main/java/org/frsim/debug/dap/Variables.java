package org.frsim.debug.dap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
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
import org.frsim.core.device.DeviceContext;
import org.frsim.core.isa.Reg;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Inspector;
import org.frsim.debug.StackFrame;
import org.frsim.debug.expr.Value;
import org.frsim.debug.expr.ValueText;
import org.frsim.debug.monitor.Monitor;
import org.frsim.images.dwarf.Type;
import org.jspecify.annotations.Nullable;

/** The tree of scopes and variables. Its references hold until the board moves. */
final class Variables {
  private static final int MAX_REFERENCES = 100_000;
  private static final int MAX_PAGE = 10_000;

  /** Something with named values in it. */
  private record Group(int count, boolean indexed, IntFunction<Map.Entry<String, Value>> child) {
    static Group of(Map<String, Value> values) {
      List<Map.Entry<String, Value>> entries = List.copyOf(values.entrySet());
      return new Group(entries.size(), false, entries::get);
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
          scope("Locals", "locals", () -> locals(sources.frame(id))),
          scope("Globals", null, () -> inspector.globals(sources.frame(id))),
          scope("Registers", "registers", () -> registers(sources.frame(id))),
          scope("Device registers", "registers", this::devices)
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
    Variable shown = describe(Map.entry(expression, value), args.getFormat());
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
      if (group.child().apply(i).getKey().equals(name)) {
        return group.child().apply(i).getValue();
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

  private Scope scope(String name, @Nullable String hint, Supplier<Map<String, Value>> values) {
    Scope scope = new Scope();
    scope.setName(name);
    scope.setPresentationHint(hint);
    scope.setVariablesReference(refer(() -> Group.of(values.get())));
    return scope;
  }

  private Map<String, Value> locals(StackFrame frame) {
    Map<String, Value> values = new LinkedHashMap<>(inspector.variables(frame, true));
    values.putAll(inspector.variables(frame, false));
    return values;
  }

  private Map<String, Value> registers(StackFrame frame) {
    Map<String, Value> values = new LinkedHashMap<>();
    for (int register = 0; register < Reg.COUNT; register++) {
      values.put(Reg.name(register), inspector.evaluate("$" + Reg.name(register), frame));
    }
    return values;
  }

  private Map<String, Value> devices() {
    Map<String, Value> values = new LinkedHashMap<>();
    for (DeviceContext device : debugger.machine().devices()) {
      if (!device.declaredRegisters().isEmpty()) {
        values.put(device.name(), Value.of(device));
      }
    }
    return values;
  }

  private Variable describe(Map.Entry<String, Value> named, @Nullable ValueFormat format) {
    Value value = named.getValue();
    Variable variable = new Variable();
    variable.setName(named.getKey());
    variable.setValue(text(value, format));
    variable.setType(value.type().toString());
    boolean indexed = value.type().resolved().kind() == Type.Kind.ARRAY;
    if (value.childCount() > 0) {
      variable.setVariablesReference(
          refer(() -> new Group(value.childCount(), indexed, value::child)));
    }
    if (indexed) {
      variable.setIndexedVariables(value.childCount());
    }
    memoryOf(value).ifPresent(address -> variable.setMemoryReference(Hex.word(address)));
    return variable;
  }

  /** For a pointer, clients expect the memory that it points to. */
  private static OptionalInt memoryOf(Value value) {
    try {
      return value.type().resolved().kind() == Type.Kind.POINTER
          ? OptionalInt.of(value.asAddress())
          : value.address();
    } catch (DebugException unreadable) {
      return OptionalInt.empty();
    }
  }

  private String text(Value value, @Nullable ValueFormat format) {
    boolean hex = format != null && Objects.equals(format.getHex(), true);
    return ValueText.orError(value, inspector.symbols(), hex ? 'x' : ' ');
  }
}
