package org.frsim.core.wait;

/**
 * How a value will differ in later iterations from what it is in the observed one. The difference
 * is the sum of three terms, modulo 2^32, or else it comes from dividing a value with such a slope.
 *
 * @param perIteration times the number of iterations since the observed one
 * @param perLastCount times the steps by which the timer's count has moved, as it was read in the
 *     iteration before; this is how code that remembers the last count is described
 * @param perCount times the steps by which the count has moved, as it is read in the same iteration
 * @param divisor for a quotient or a remainder
 * @param remainder of the division in the observed iteration
 */
record Slope(
    Kind kind, int perIteration, int perLastCount, int perCount, int divisor, int remainder) {
  /** Whether the terms describe the value itself or the dividend that it came from. */
  enum Kind {
    LINEAR,
    QUOTIENT,
    REMAINDER
  }

  /** The value is the same in every iteration. */
  static final Slope NONE = linear(0, 0, 0);

  static Slope linear(int perIteration, int perLastCount, int perCount) {
    return new Slope(Kind.LINEAR, perIteration, perLastCount, perCount, 1, 0);
  }

  boolean isNone() {
    return (perIteration | perLastCount | perCount) == 0;
  }

  /** The terms alone: for a quotient or a remainder, the slope of the dividend. */
  Slope terms() {
    return linear(perIteration, perLastCount, perCount);
  }

  /** The slope of a quotient or a remainder of a value with this linear slope. */
  Slope divided(Kind result, int by, int leaving) {
    return new Slope(result, perIteration, perLastCount, perCount, by, leaving);
  }

  /** Adds or subtracts, for a sign of 1 or -1. Unless one is {@link #NONE}, both must be linear. */
  Slope plus(int sign, Slope other) {
    if (other.isNone()) {
      return this;
    }
    return isNone()
        ? other.times(sign)
        : linear(
            perIteration + sign * other.perIteration,
            perLastCount + sign * other.perLastCount,
            perCount + sign * other.perCount);
  }

  /** A quotient takes only the factors -1, 0 and 1, and a remainder none. */
  Slope times(int factor) {
    if (factor == 1 || isNone()) {
      return this;
    }
    // Negating a quotient turns its rounding down into rounding up.
    return new Slope(
        kind,
        factor * perIteration,
        factor * perLastCount,
        factor * perCount,
        divisor,
        divisor - 1 - remainder);
  }

  /** The largest of the three terms, without its sign. */
  long magnitude() {
    return Math.max(
        Math.abs((long) perIteration),
        Math.max(Math.abs((long) perLastCount), Math.abs((long) perCount)));
  }

  /** Whether the value's lowest bits, this many, never change. */
  boolean sparesLowBits(int bits) {
    return ((perIteration | perLastCount | perCount) & ((1 << bits) - 1)) == 0;
  }

  Slope shiftedRight(int bits) {
    return linear(perIteration >> bits, perLastCount >> bits, perCount >> bits);
  }
}
