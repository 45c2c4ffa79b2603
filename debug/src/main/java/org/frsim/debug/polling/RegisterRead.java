package org.frsim.debug.polling;

/**
 * One read of an unknown register.
 *
 * @param index how many reads of the same register came before it
 */
public record RegisterRead(int pc, int address, int size, int value, int index) {}
