package org.frsim.core.wait;

/**
 * How a value will differ in later iterations from what it is in the observed one. The difference
 * is the sum of three terms, modulo 2^32.
 *
 * @param perIteration times the number of iterations since the observed one
 * @param perLastCount times the steps by which the timer's count has moved, as it was read in the
 *     iteration before; this is how code that remembers the last count is described
 * @param perCount times the steps by which the count has moved, as it is read in the same iteration
 */
record Slope(int perIteration, int perLastCount, int perCount) {
  /** The value is the same in every iteration. */
  static final Slope NONE = new Slope(0, 0, 0);

  boolean isNone() {
    return (perIteration | perLastCount | perCount) == 0;
  }

  /** Adds the other slope if the sign is 1, and subtracts it if the sign is -1. */
  Slope plus(int sign, Slope other) {
    return other.isNone()
        ? this
        : new Slope(
            perIteration + sign * other.perIteration,
            perLastCount + sign * other.perLastCount,
            perCount + sign * other.perCount);
  }

  Slope times(int factor) {
    return NONE.plus(factor, this);
  }

  /** The largest of the three terms, without its sign. */
  long magnitude() {
    return Math.max(
        Math.abs((long) perIteration),
        Math.max(Math.abs((long) perLastCount), Math.abs((long) perCount)));
  }

  /** How many of the value's lowest bits never change. */
  int constantLowBits() {
    return Integer.numberOfTrailingZeros(perIteration | perLastCount | perCount);
  }

  Slope shiftedRight(int bits) {
    return new Slope(perIteration >> bits, perLastCount >> bits, perCount >> bits);
  }
}
