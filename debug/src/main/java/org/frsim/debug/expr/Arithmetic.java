package org.frsim.debug.expr;

import java.util.Set;
import org.frsim.debug.DebugException;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Type.Kind;

/** Applies C's unary and binary operators, with its usual arithmetic conversions. */
final class Arithmetic {
  private static final Set<String> COMPARISONS = Set.of("==", "!=", "<", "<=", ">", ">=");

  private Arithmetic() {}

  static Value unary(String operator, Value operand) {
    return switch (operator) {
      case "*" -> operand.kind() == Kind.FUNCTION ? operand : operand.element(0);
      case "&" -> operand.pointer(operand.type());
      case "!" -> truth(operand, !operand.isTrue());
      case "~" -> binary("^", operand, Value.number(operand.bus(), Types.INT, -1));
      case "-" -> binary("*", operand, Value.number(operand.bus(), Types.INT, -1));
      default -> binary("+", operand, Value.number(operand.bus(), Types.INT, 0));
    };
  }

  static Value truth(Value like, boolean truth) {
    return Value.number(like.bus(), Types.INT, truth ? 1 : 0);
  }

  static Value binary(String operator, Value left, Value right) {
    if (operator.equals("@")) {
      int count = (int) Math.max(0, Math.min(right.asLong(), Integer.MAX_VALUE));
      int address = left.pointer(left.type()).asAddress();
      return Value.inMemory(left.bus(), Type.arrayOf(left.type(), count), address);
    }
    Value a = left.decayed();
    Value b = right.decayed();
    if (a.kind() == Kind.FLOAT || b.kind() == Kind.FLOAT) {
      return real(operator, a, b.asDouble());
    } else if (operator.equals("+") && b.kind() == Kind.POINTER && a.kind() != Kind.POINTER) {
      return binary(operator, b, a);
    } else if (a.kind() == Kind.POINTER && (operator.equals("+") || operator.equals("-"))) {
      return pointer(operator.equals("+") ? 1 : -1, a, b);
    }
    boolean shift = operator.equals("<<") || operator.equals(">>");
    return integer(operator, shift ? promoted(a) : common(promoted(a), promoted(b)), a, b);
  }

  private static Value pointer(int sign, Value pointer, Value other) {
    int stride = Math.max(1, pointer.type().resolved().target().size());
    return sign < 0 && other.kind() == Kind.POINTER
        ? Value.number(pointer.bus(), Types.INT, (pointer.asAddress() - other.asAddress()) / stride)
        : Value.number(
            pointer.bus(), pointer.type(), pointer.asLong() + sign * other.asLong() * stride);
  }

  private static Value real(String operator, Value left, double b) {
    double a = left.asDouble();
    if (COMPARISONS.contains(operator)) {
      boolean unordered = Double.isNaN(a) || Double.isNaN(b);
      return truth(
          left, unordered ? operator.equals("!=") : holds(operator, a < b ? -1 : a > b ? 1 : 0));
    }
    return left.real(
        Types.DOUBLE,
        switch (operator) {
          case "+" -> a + b;
          case "-" -> a - b;
          case "*" -> a * b;
          case "/" -> a / b;
          default -> throw new DebugException("Integer-only operation " + operator + ".");
        });
  }

  private static Value integer(String operator, Type type, Value left, Value right) {
    long a = left.castTo(type).asLong();
    long b = right.castTo(type).asLong();
    boolean signed = type.isSigned();
    if (COMPARISONS.contains(operator)) {
      return truth(left, holds(operator, signed ? Long.compare(a, b) : Long.compareUnsigned(a, b)));
    }
    if (b == 0 && (operator.equals("/") || operator.equals("%"))) {
      throw new DebugException("Division by zero");
    }
    return Value.number(
        left.bus(),
        type,
        switch (operator) {
          case "+" -> a + b;
          case "-" -> a - b;
          case "*" -> a * b;
          case "/" -> signed ? a / b : Long.divideUnsigned(a, b);
          case "%" -> signed ? a % b : Long.remainderUnsigned(a, b);
          case "&" -> a & b;
          case "|" -> a | b;
          case "^" -> a ^ b;
          case "<<" -> a << b;
          default -> signed ? a >> b : a >>> b;
        });
  }

  private static boolean holds(String comparison, int order) {
    return comparison.equals("!=")
        ? order != 0
        : comparison.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
  }

  private static Type promoted(Value value) {
    Type type = value.type();
    if (type.size() > 4) {
      return type.isSigned() ? Types.LONG_LONG : Types.UNSIGNED_LONG_LONG;
    }
    return type.size() < 4 || type.isSigned() ? Types.INT : Types.UNSIGNED;
  }

  private static Type common(Type a, Type b) {
    return a.size() != b.size() ? (a.size() > b.size() ? a : b) : a.isSigned() ? b : a;
  }
}
