package org.frsim.devices.clock;

import org.frsim.core.device.Register;

/** A register that acts when 0xA5 and then 0x5A are written to it: CTBR and WPR. */
final class KeySequence {
  private static final int FIRST = 0xA5;
  private static final int SECOND = 0x5A;

  private KeySequence() {}

  static void declare(Register register, Runnable action) {
    // The register keeps the last byte written, so the sequence needs no other state.
    register
        .writeOnly()
        .onWrite(
            (previous, written, lanes) -> {
              if (previous == FIRST && written == SECOND) {
                action.run();
              }
            });
  }
}
