package org.frsim.core.jit.plan;

import org.frsim.core.isa.Reg;

/** A constant plus multiples of the values that the registers had at the head of a loop. */
public final class LinearValue {
  private final int[] factors = new int[Reg.COUNT];
  public final int constant;

  public LinearValue(int constant) {
    this.constant = constant;
  }

  public static LinearValue of(int register) {
    LinearValue value = new LinearValue(0);
    value.factors[register] = 1;
    return value;
  }

  public LinearValue plus(int more) {
    return plus(new LinearValue(more), 1);
  }

  /** This plus {@code other * factor}. */
  public LinearValue plus(LinearValue other, int factor) {
    LinearValue sum = new LinearValue(constant + other.constant * factor);
    for (int register = 0; register < Reg.COUNT; register++) {
      sum.factors[register] = factors[register] + other.factors[register] * factor;
    }
    return sum;
  }

  public int factorOf(int register) {
    return factors[register];
  }

  /** The registers that it depends on, as a mask. */
  public int registers() {
    int mask = 0;
    for (int register = 0; register < Reg.COUNT; register++) {
      mask |= factors[register] == 0 ? 0 : 1 << register;
    }
    return mask;
  }

  /** How much it changes when each register changes by its step. */
  public int change(int[] steps) {
    int change = 0;
    for (int register = 0; register < Reg.COUNT; register++) {
      change += factors[register] * steps[register];
    }
    return change;
  }
}
