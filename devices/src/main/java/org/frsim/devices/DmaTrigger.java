package org.frsim.devices;

import org.frsim.core.device.Signal;
import org.jspecify.annotations.Nullable;

/** A peripheral's interrupt request, as the DMA controller sees it (core manual 6.9.5). */
@FunctionalInterface
public interface DmaTrigger {
  /** The vector whose request line starts a transfer. */
  int vector();

  /** The block after which {@link #served} will be called is about to be moved. */
  default void serving() {}

  /** The transfer is done: withdraw the request, unless the transfer itself has done that. */
  default void served() {}

  /** High while the peripheral has an error that stops the transfer. */
  default @Nullable Signal stopRequest() {
    return null;
  }

  /** Describes the set-up that firmware has left out for this trigger, or null if there is none. */
  default @Nullable String missingSetup() {
    return null;
  }
}
