package org.frsim.images;

/**
 * A part of an ELF program that takes up memory when it runs.
 *
 * @param address where it is when the program runs
 * @param loadAddress where its bytes are loaded; start-up code copies them if the two differ
 * @param loaded false if the file has no bytes for it, as for {@code .bss}
 */
public record Section(
    String name, int address, int loadAddress, int size, boolean code, boolean loaded) {
  public boolean contains(int target) {
    return Integer.compareUnsigned(target - address, size) < 0;
  }
}
