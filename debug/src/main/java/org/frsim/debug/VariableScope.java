package org.frsim.debug;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.frsim.core.isa.Reg;
import org.frsim.debug.expr.Value;

/** The groups of values that can be listed for a stack frame. */
public enum VariableScope {
  ARGUMENTS,
  LOCALS,
  GLOBALS,
  REGISTERS,
  DEVICES;

  public List<VariableNode> list(Inspector inspector, StackFrame frame) {
    return switch (this) {
      case ARGUMENTS -> nodesOf(inspector.variables(frame, true));
      case LOCALS -> nodesOf(inspector.variables(frame, false));
      case GLOBALS -> nodesOf(inspector.globals(frame));
      case REGISTERS ->
          IntStream.range(0, Reg.COUNT)
              .mapToObj(Reg::name)
              .map(
                  name -> new VariableNode(name, "$" + name, inspector.evaluate("$" + name, frame)))
              .toList();
      case DEVICES ->
          inspector.machine().devices().stream()
              .filter(device -> !device.declaredRegisters().isEmpty())
              .map(
                  device ->
                      new VariableNode(
                          device.name(),
                          "$" + device.name().replaceAll("\\W", "_"),
                          Value.of(device)))
              .toList();
    };
  }

  private static List<VariableNode> nodesOf(Map<String, Value> variables) {
    List<VariableNode> nodes = new ArrayList<>();
    variables.forEach((name, value) -> nodes.add(VariableNode.of(name, value)));
    return nodes;
  }
}
