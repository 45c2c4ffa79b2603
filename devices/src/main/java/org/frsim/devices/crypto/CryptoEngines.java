package org.frsim.devices.crypto;

import java.util.List;
import org.frsim.core.device.Signal;
import org.frsim.devices.Backplane;

/** Puts the three engines on the chip. They share one interrupt. */
public final class CryptoEngines {
  private static final int INTERRUPT = 1;
  private static final int RANGE = 0x10000;

  private CryptoEngines() {}

  public static void install(Backplane backplane) {
    EngineShell cipher = new EngineShell(backplane, "cipher", backplane.area(3), RANGE, RANGE);
    EngineShell hash = new EngineShell(backplane, "hash", backplane.area(3), 2 * RANGE, 2 * RANGE);
    EngineShell dh = new EngineShell(backplane, "dh", backplane.area(5), 0, RANGE);
    new CipherEngine(cipher);
    new HashEngine(hash);
    new PowerEngine(dh);
    Signal interrupt = backplane.externalInterrupt(INTERRUPT);
    for (EngineShell engine : List.of(cipher, hash, dh)) {
      engine.request.onChange(
          high ->
              interrupt.set(
                  cipher.request.isHigh() || hash.request.isHigh() || dh.request.isHigh()));
    }
  }
}
