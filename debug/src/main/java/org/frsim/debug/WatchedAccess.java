package org.frsim.debug;

import org.jspecify.annotations.Nullable;

/**
 * An access that a watchpoint saw.
 *
 * @param before what the watched range held before it, or null if that is not kept
 * @param pc the instruction that made it, unless DMA did
 * @param tick when it was made
 */
@SuppressWarnings("ArrayRecordComponent")
public record WatchedAccess(
    int address,
    int size,
    int value,
    boolean write,
    boolean byDma,
    int pc,
    long tick,
    byte @Nullable [] before,
    byte @Nullable [] after) {}
