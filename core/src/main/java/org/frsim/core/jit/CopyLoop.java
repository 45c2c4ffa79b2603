package org.frsim.core.jit;

import java.util.List;

/**
 * A counted loop that does nothing but copy or fill memory, so that many turns can be done at once.
 * Values are as in the turn about to start.
 *
 * @param end the node that leads back to the head
 * @param distance what is left to go: a turn takes {@code 1 << distanceShift} off it, and the turn
 *     that finds it 0 leaves the loop
 * @param source the address to load from, or the value to fill with
 * @param stride how far the addresses move in a turn, which is the size of an access, up or down
 * @param steps what a turn adds to each register that the next turn reads
 * @param assumptions values that must be 0 for those steps to hold from the first turn on
 * @param cost of one turn, in the units of {@link Frame#budget}
 * @param reserve budget enough to get through one turn, whichever tests lie on the way
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record CopyLoop(
    Node end,
    Linear distance,
    int distanceShift,
    Linear destination,
    Linear source,
    boolean fills,
    int stride,
    int[] steps,
    List<Linear> assumptions,
    long cost,
    long reserve) {}
