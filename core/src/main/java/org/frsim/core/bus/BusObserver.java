package org.frsim.core.bus;

/** Is told of accesses by the CPU and DMA after they happen. It may ask the machine to stop. */
@FunctionalInterface
public interface BusObserver {
  void accessed(int address, int size, int value, boolean write);

  /** The address map has changed, so a watched range may now hold something else. */
  default void remapped() {}
}
