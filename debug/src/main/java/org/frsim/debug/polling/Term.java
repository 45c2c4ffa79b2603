package org.frsim.debug.polling;

import java.util.Set;
import java.util.function.ToIntFunction;
import org.frsim.core.cpu.Alu;
import org.frsim.core.isa.Condition;
import org.frsim.core.isa.Operation;

/** How a value was computed from reads of unknown registers. */
sealed interface Term {
  /** The value, had the reads given what the function says. */
  int evaluate(ToIntFunction<RegisterRead> values);

  /** The number of nodes in the tree. */
  default int size() {
    return 1;
  }

  /** A hash of the computation and its constants, whatever the reads gave. */
  int shape();

  default void collectReads(Set<RegisterRead> reads) {}

  /** A value that owes nothing to an unknown register. */
  record Constant(int value) implements Term {
    @Override
    public int evaluate(ToIntFunction<RegisterRead> values) {
      return value;
    }

    @Override
    public int shape() {
      return value;
    }
  }

  /** What a read gave. */
  record Input(RegisterRead read) implements Term {
    @Override
    public int evaluate(ToIntFunction<RegisterRead> values) {
      return values.applyAsInt(read);
    }

    @Override
    public int shape() {
      return ~read.address();
    }

    @Override
    public void collectReads(Set<RegisterRead> reads) {
      reads.add(read);
    }
  }

  /** An operation on two values. For a sign extension, the right one is the size in bytes. */
  record Binary(Operation operation, Term left, Term right, int size) implements Term {
    Binary(Operation operation, Term left, Term right) {
      this(operation, left, right, left.size() + right.size() + 1);
    }

    @Override
    public int evaluate(ToIntFunction<RegisterRead> values) {
      int a = left.evaluate(values);
      int b = right.evaluate(values);
      return switch (operation) {
        case ADD -> a + b;
        case SUBTRACT -> a - b;
        case AND -> a & b;
        case OR -> a | b;
        case EOR -> a ^ b;
        case MULTIPLY -> a * b;
        case SHIFT_LEFT -> a << b;
        case SHIFT_RIGHT -> a >>> b;
        case SHIFT_RIGHT_SIGNED -> a >> b;
        case EXTEND_SIGNED -> b == 1 ? (byte) a : (short) a;
        default -> throw operation.unhandled();
      };
    }

    /** The flags that the operation leaves. Those that it does not set come from {@code others}. */
    int flags(ToIntFunction<RegisterRead> values, int others) {
      int a = left.evaluate(values);
      int b = right.evaluate(values);
      int signAndZero = Alu.signAndZero(evaluate(values));
      int overflow = others & Condition.OVERFLOW;
      return switch (operation) {
        case ADD -> Alu.addFlags(a, b, 0);
        case SUBTRACT -> Alu.subtractFlags(a, b, 0);
        case SHIFT_LEFT -> signAndZero | overflow | Alu.carryOfLeftShift(a, b);
        case SHIFT_RIGHT, SHIFT_RIGHT_SIGNED ->
            signAndZero | overflow | Alu.carryOfRightShift(a, b);
        default -> signAndZero | overflow | (others & Condition.CARRY);
      };
    }

    @Override
    public int shape() {
      return (left.shape() * 0x9E3779B1 + right.shape()) * 31 + operation.name().hashCode();
    }

    @Override
    public void collectReads(Set<RegisterRead> reads) {
      left.collectReads(reads);
      right.collectReads(reads);
    }
  }
}
