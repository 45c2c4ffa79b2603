package org.frsim.devices;

import org.frsim.core.device.Signal;
import org.jspecify.annotations.Nullable;

/** A peripheral's interrupt request, as the DMA controller sees it (core manual 6.9.5). */
@FunctionalInterface
public interface DmaTrigger {
  /** The vector whose request line asks for a transfer. */
  int vector();

  /** The block after which {@link #served} will be called is about to be moved. */
  default void serving() {}

  /** The transfer is done: withdraw the request, unless the transfer itself has done that. */
  default void served() {}

  /** High while the peripheral has an error that stops the transfer. */
  default @Nullable Signal stopRequest() {
    return null;
  }

  /** What firmware has yet to do before it uses this trigger, or null. */
  default @Nullable String missingSetup() {
    return null;
  }
}
