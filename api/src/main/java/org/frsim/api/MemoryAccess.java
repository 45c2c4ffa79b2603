package org.frsim.api;

/**
 * A read or write that has just happened.
 *
 * @param address the first byte
 * @param size 1, 2 or 4 bytes
 * @param value what was read or written
 * @param write false for a read
 */
public record MemoryAccess(int address, int size, int value, boolean write) {}
