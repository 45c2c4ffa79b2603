package org.frsim.images.debuginfo;

/** The addresses from {@code start} up to, but not including, {@code end}. */
public record Range(int start, int end) {
  public boolean contains(int address) {
    return Integer.compareUnsigned(address - start, end - start) < 0;
  }

  public boolean isEmpty() {
    return Integer.compareUnsigned(end, start) <= 0;
  }
}
