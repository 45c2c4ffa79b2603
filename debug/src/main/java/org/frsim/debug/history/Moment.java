package org.frsim.debug.history;

/**
 * A point in a machine's run, between two instructions.
 *
 * @param inputs how many inputs had entered by then
 */
public record Moment(long tick, long instructions, int pc, long inputs) {}
