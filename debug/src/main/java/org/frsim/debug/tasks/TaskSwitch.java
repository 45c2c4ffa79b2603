package org.frsim.debug.tasks;

/**
 * The moment at which the CPU left one task's stack for another's.
 *
 * @param nanos the board time
 * @param instructions how many had run since power-on
 * @param from the {@link Task#number} of the task that stopped
 * @param to the number of the task that runs next
 * @param endsWithReti whether the switch is completed by a RETI, rather than by a return or a jump
 */
public record TaskSwitch(
    long nanos, long instructions, int from, int to, String toName, boolean endsWithReti) {}
