package org.frsim.core.jit.runtime;

import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.InterruptController;

/**
 * Reduces "does this mode accept the pending interrupt?" to one comparison. A mode's key has ILM in
 * its low bits, and the I and T flags above them. The comparison may also say yes when the answer
 * is no, so the dispatcher asks again. It always says yes under step trace.
 */
public final class InterruptGate {
  /** The flags that go into a key, shifted left by {@link Cpu#ILM_SHIFT}. */
  public static final int KEY_FLAGS = Cpu.I_FLAG | Cpu.T_FLAG;

  private InterruptGate() {}

  public static int key(int mode) {
    return ((mode & KEY_FLAGS) << Cpu.ILM_SHIFT) | (mode >>> Cpu.ILM_SHIFT);
  }

  /** The greatest key that is sure to mask a request at this level. */
  static int threshold(int level) {
    return level <= InterruptController.NMI_LEVEL ? level : (Cpu.I_FLAG << Cpu.ILM_SHIFT) | level;
  }
}
