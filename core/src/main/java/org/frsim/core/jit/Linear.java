package org.frsim.core.jit;

import org.frsim.core.isa.Reg;

/** A constant plus multiples of the values that the registers had at the head of a loop. */
final class Linear {
  private final int[] factors = new int[Reg.COUNT];
  final int constant;

  Linear(int constant) {
    this.constant = constant;
  }

  static Linear of(int register) {
    Linear value = new Linear(0);
    value.factors[register] = 1;
    return value;
  }

  Linear plus(int more) {
    return plus(new Linear(more), 1);
  }

  /** This plus {@code other * factor}. */
  Linear plus(Linear other, int factor) {
    Linear sum = new Linear(constant + other.constant * factor);
    for (int register = 0; register < Reg.COUNT; register++) {
      sum.factors[register] = factors[register] + other.factors[register] * factor;
    }
    return sum;
  }

  int factorOf(int register) {
    return factors[register];
  }

  /** The registers that it depends on, as a mask. */
  int registers() {
    int mask = 0;
    for (int register = 0; register < Reg.COUNT; register++) {
      mask |= factors[register] == 0 ? 0 : 1 << register;
    }
    return mask;
  }

  /** How much it changes when each register changes by its step. */
  int change(int[] steps) {
    int change = 0;
    for (int register = 0; register < Reg.COUNT; register++) {
      change += factors[register] * steps[register];
    }
    return change;
  }
}
