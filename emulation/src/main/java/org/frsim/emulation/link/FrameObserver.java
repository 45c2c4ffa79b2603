package org.frsim.emulation.link;

/** Sees frames pass, on the emulation's thread. It must leave them unchanged. */
@FunctionalInterface
public interface FrameObserver {
  void passed(long nanos, byte[] frame);
}
