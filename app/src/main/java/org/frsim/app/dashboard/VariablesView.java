package org.frsim.app.dashboard;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.frsim.debug.Inspector;
import org.frsim.debug.StackFrame;
import org.frsim.debug.VariableNode;
import org.frsim.debug.VariableScope;
import org.frsim.debug.expr.ValueText;
import org.frsim.support.Quantities;
import org.frsim.support.UsageException;

/**
 * The variables of a stack frame, one level of the tree at a time. The server remembers nothing: a
 * request names a root, by {@code scope} and {@code name} or by {@code expression}, and a {@code
 * path} of child numbers from there.
 */
final class VariablesView {
  private static final int MAX_ROWS = 10_000;
  private static final int MAX_VALUE_LENGTH = 300;

  /** {@code children} is how many it has, and {@code inMemory} whether it has memory to show. */
  record Row(
      String name, String expression, String type, String value, int children, boolean inMemory) {}

  /** The first rows of {@code total}. */
  record Rows(List<Row> rows, int total) {}

  private final Inspector inspector;
  private final StackFrame frame;
  private final Request request;

  VariablesView(BoardView board, Request request) {
    inspector = board.inspector();
    frame = board.frame(request);
    this.request = request;
  }

  /** The value of the request's expression. It cannot assign. */
  Row value() {
    return describe(root());
  }

  /** Up to {@code count} variables of a scope, or children of a variable. */
  Rows list() {
    if (!request.has("name") && !request.has("expression")) {
      List<VariableNode> roots = scope();
      return firstRows(roots.size(), roots::get);
    }
    VariableNode node = root();
    for (String step : request.text("path").split("\\.", -1)) {
      node =
          step.isEmpty() ? node : node.child((int) Quantities.number(step, 0, Integer.MAX_VALUE));
    }
    return firstRows(node.childCount(), node::child);
  }

  private Rows firstRows(int total, IntFunction<VariableNode> node) {
    int count = (int) Math.min(Math.min(total, MAX_ROWS), request.number("count"));
    return new Rows(IntStream.range(0, count).mapToObj(node).map(this::describe).toList(), total);
  }

  private List<VariableNode> scope() {
    return Quantities.choice(request.text("scope"), VariableScope.class).list(inspector, frame);
  }

  private VariableNode root() {
    if (request.has("expression")) {
      String expression = request.text("expression");
      return VariableNode.of(expression, inspector.evaluate(expression, frame));
    }
    return scope().stream()
        .filter(node -> node.name().equals(request.text("name")))
        .findFirst()
        .orElseThrow(() -> new UsageException("There is no such variable here."));
  }

  private Row describe(VariableNode node) {
    String text = ValueText.orError(node.value(), inspector.symbols(), ' ');
    return new Row(
        node.name(),
        node.expression(),
        node.value().type().toString(),
        text.length() > MAX_VALUE_LENGTH ? text.substring(0, MAX_VALUE_LENGTH) + "…" : text,
        node.childCount(),
        node.memoryAddress().isPresent());
  }
}
