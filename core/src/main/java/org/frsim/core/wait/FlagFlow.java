package org.frsim.core.wait;

import static org.frsim.core.isa.Condition.CARRY;
import static org.frsim.core.isa.Condition.NEGATIVE;
import static org.frsim.core.isa.Condition.OVERFLOW;
import static org.frsim.core.isa.Condition.ZERO;

import org.frsim.core.isa.Condition;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which changing values the flags came from. Only when an instruction uses a flag are
 * those values bounded, so that the flag is the same in later iterations.
 */
final class FlagFlow {
  private static final long MAX_UNSIGNED = 0xFFFFFFFFL;

  /** Beyond every sum or difference of two words. */
  private static final long UNBOUNDED = 1L << 34;

  /**
   * The flags are those of {@code a + sign * (b + carry)}. With a sign of 0 they depend on {@code
   * a} in some other way.
   */
  private record Source(int a, Slope slopeOfA, int sign, int b, Slope slopeOfB, int carry) {
    long unsigned() {
      return (a & MAX_UNSIGNED) + sign * ((b & MAX_UNSIGNED) + carry);
    }

    long signed() {
      return a + sign * ((long) b + carry);
    }
  }

  private final Bounds bounds;

  /** By the flag's bit number. An entry counts only while its flag is in {@link #changing}. */
  private final @Nullable Source[] sources = new Source[4];

  private int changing;
  private int written;
  private int readFirst;

  FlagFlow(Bounds bounds) {
    this.bounds = bounds;
  }

  void clear() {
    changing = 0;
    written = 0;
    readFirst = 0;
  }

  /** The flags that the iteration used before it set them. */
  int inputs() {
    return readFirst;
  }

  void setConstant(int flags) {
    written |= flags;
    changing &= ~flags;
  }

  void setBySum(int flags, int a, Slope slopeOfA, int sign, int b, Slope slopeOfB, int carry) {
    if (slopeOfA.isNone() && slopeOfB.isNone()) {
      setConstant(flags);
      return;
    }
    Source source = new Source(a, slopeOfA, sign, b, slopeOfB, carry);
    for (int rest = flags; rest != 0; rest &= rest - 1) {
      sources[Integer.numberOfTrailingZeros(rest)] = source;
    }
    written |= flags;
    changing |= flags;
  }

  /** N and Z describe this result. */
  void setByResult(int result, Slope slope) {
    setBySum(NEGATIVE | ZERO, result, slope, 1, 0, Slope.NONE, 0);
  }

  /** These flags are known to stay the same only while a value with this slope does. */
  void setByOther(int flags, Slope slope) {
    setBySum(flags, 0, slope, 0, 0, Slope.NONE, 0);
  }

  /** Keeps the outcome of a branch the same. */
  void keep(Condition condition) {
    int flags = flagsOf(condition);
    // After a comparison, "less or equal" may hold on while "less" and "equal" take turns.
    Source source = sources[Integer.numberOfTrailingZeros(ZERO)];
    if (flags != ZERO && (flags & ZERO) != 0 && source != null && isComparison(source, flags)) {
      keepSide(source, (flags & CARRY) == 0, 1);
    } else {
      keep(flags);
    }
  }

  /** Keeps each of these flags the same. */
  void keep(int flags) {
    readFirst |= flags & ~written;
    for (int rest = flags & changing; rest != 0; rest &= rest - 1) {
      Source source = sources[Integer.numberOfTrailingZeros(rest)];
      if (source != null) {
        keepFlag(Integer.lowestOneBit(rest), source);
      }
    }
  }

  private boolean isComparison(Source source, int flags) {
    boolean same = source.sign < 0 && (flags & changing) == flags;
    for (int rest = flags; same && rest != 0; rest &= rest - 1) {
      same = source.equals(sources[Integer.numberOfTrailingZeros(rest)]);
    }
    return same;
  }

  private void keepFlag(int flag, Source source) {
    int result = (int) source.signed();
    if (source.sign == 0) {
      bounds.freeze(source.slopeOfA);
    } else if (flag == ZERO) {
      keepSum(source, result & MAX_UNSIGNED, result == 0 ? 0 : 1, result == 0 ? 0 : MAX_UNSIGNED);
    } else if (flag == NEGATIVE) {
      keepSum(source, result & Integer.MAX_VALUE, 0, Integer.MAX_VALUE);
    } else if (flag == CARRY) {
      keepSide(source, false, source.sign < 0 ? 0 : MAX_UNSIGNED + 1);
    } else {
      keepSide(source, true, Integer.MIN_VALUE);
      keepSide(source, true, Integer.MAX_VALUE + 1L);
    }
  }

  /** Keeps the true sum below the threshold if it is so now, and otherwise at or above it. */
  private void keepSide(Source source, boolean signed, long threshold) {
    int bias = signed ? Integer.MIN_VALUE : 0;
    bounds.keepUpperBits(source.a ^ bias, source.slopeOfA, Integer.SIZE);
    bounds.keepUpperBits(source.b ^ bias, source.slopeOfB, Integer.SIZE);
    long sum = signed ? source.signed() : source.unsigned();
    boolean below = sum < threshold;
    keepSum(source, sum, below ? -UNBOUNDED : threshold, below ? threshold - 1 : UNBOUNDED);
  }

  private void keepSum(Source source, long value, long least, long most) {
    bounds.keepSum(value, source.slopeOfA, source.sign, source.slopeOfB, least, most);
  }

  private static int flagsOf(Condition condition) {
    return switch (condition) {
      case RA, NO -> 0;
      case EQ, NE -> ZERO;
      case C, NC -> CARRY;
      case N, P -> NEGATIVE;
      case V, NV -> OVERFLOW;
      case LT, GE -> NEGATIVE | OVERFLOW;
      case LE, GT -> NEGATIVE | OVERFLOW | ZERO;
      case LS, HI -> CARRY | ZERO;
    };
  }
}
