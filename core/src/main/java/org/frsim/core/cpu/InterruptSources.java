package org.frsim.core.cpu;

import java.util.List;

/** What a debugger can see of an interrupt controller, and how it raises an interrupt there. */
public interface InterruptSources {
  /**
   * The present state of one vector.
   *
   * @param name its source in the chip's vector table, or empty if it has none
   * @param levelRegister the register that sets its level, or empty if the level is fixed
   * @param level {@link InterruptController#NO_REQUEST} if it is disabled
   */
  record Source(int vector, String name, String levelRegister, int level, boolean pending) {
    public boolean isEnabled() {
      return level < InterruptController.NO_REQUEST;
    }
  }

  /** Every vector that the controller serves, in ascending order. */
  List<Source> sources();

  /**
   * Requests an interrupt until the CPU enters its handler or is reset. A vector that the
   * controller does not serve is ignored.
   */
  void raise(int vector);
}
