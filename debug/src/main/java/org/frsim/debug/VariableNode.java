package org.frsim.debug;

import java.util.Map;
import java.util.OptionalInt;
import org.frsim.debug.expr.Value;
import org.frsim.images.debuginfo.Type;

/**
 * A row in a tree of variables, as the dashboard and editors show it. It is valid until the board
 * moves.
 *
 * @param expression C code that gives the same value in the same frame
 */
public record VariableNode(String name, String expression, Value value) {
  /** The root for a variable or an expression, which is also its name. */
  public static VariableNode of(String expression, Value value) {
    return new VariableNode(expression, expression, value);
  }

  /** Whether its children are the elements of an array, which clients fetch a page at a time. */
  public boolean isArray() {
    return kind() == Type.Kind.ARRAY;
  }

  public int childCount() {
    return value.childCount();
  }

  /** A member, an element, a device's register, a register's field or a pointer's target. */
  public VariableNode child(int index) {
    if (index < 0 || index >= childCount()) {
      throw new DebugException(expression + " has no part number " + index + ".");
    }
    Map.Entry<String, Value> child = value.child(index);
    return new VariableNode(child.getKey(), childExpression(child.getKey()), child.getValue());
  }

  /** The memory to show for it: a pointer's target, or else its own bytes. */
  public OptionalInt memoryAddress() {
    try {
      return kind() == Type.Kind.POINTER ? OptionalInt.of(value.asAddress()) : value.address();
    } catch (DebugException unreadable) {
      return OptionalInt.empty();
    }
  }

  private String childExpression(String childName) {
    String operand = expression.matches("[\\w$.\\[\\]]+") ? expression : "(" + expression + ")";
    if (kind() == Type.Kind.POINTER) {
      return "*" + operand;
    } else if (childName.isEmpty()) {
      // The members of an anonymous structure or union belong to the one around it.
      return expression;
    }
    return operand + (isArray() ? "" : ".") + childName;
  }

  private Type.Kind kind() {
    return value.type().resolved().kind();
  }
}
