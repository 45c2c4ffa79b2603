package org.frsim.devices;

import org.frsim.core.bus.Window;

/** Something on the external bus, which answers wherever firmware puts its chip select. */
@FunctionalInterface
public interface ChipSelectPart {
  /** The part's present window for this range. The memory interface sets the window's offset. */
  Window window(int start, long size);

  /** For a part whose window changes, as a flash's does between reading and programming. */
  default void onWindowChange(Runnable remap) {}
}
