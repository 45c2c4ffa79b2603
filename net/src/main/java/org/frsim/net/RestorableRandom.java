package org.frsim.net;

import java.util.Random;

/**
 * {@link Random} with a state that can be read and set. It uses the generator that Random's
 * specification fixes, so a seed gives the same sequence.
 */
final class RestorableRandom extends Random {
  private static final long serialVersionUID = 1;
  private static final long MULTIPLIER = 0x5DEECE66DL;
  private static final long INCREMENT = 0xB;
  private static final int BITS = 48;
  private static final long MASK = (1L << BITS) - 1;

  private long state;

  RestorableRandom(long seed) {
    super(seed);
    state = (seed ^ MULTIPLIER) & MASK;
  }

  long state() {
    return state;
  }

  void setState(long state) {
    this.state = state & MASK;
  }

  @Override
  protected int next(int bits) {
    state = (state * MULTIPLIER + INCREMENT) & MASK;
    return (int) (state >>> (BITS - bits));
  }
}
