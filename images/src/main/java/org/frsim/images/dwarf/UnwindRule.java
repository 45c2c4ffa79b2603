package org.frsim.images.dwarf;

import java.util.Map;

/**
 * How to find a function's caller. GCC describes only prologues for this CPU, so a rule holds at
 * every call, but not once an epilogue has begun.
 *
 * @param cfaRegister with the offset, gives the canonical frame address ({@link Frame#cfa})
 * @param savedAt for each saved register, its offset from that address
 */
public record UnwindRule(int cfaRegister, int cfaOffset, Map<Integer, Integer> savedAt) {}
