package org.frsim.core.jit.plan;

import java.util.List;

/**
 * A counted loop that does nothing but copy or fill memory, so that many iterations can be done at
 * once. Values are as in the iteration about to start.
 *
 * @param end the node that leads back to the head
 * @param distance what is left to go: an iteration takes {@code 1 << distanceShift} off it, and the
 *     iteration that finds it 0 leaves the loop
 * @param source the address to load from, or the value to fill with
 * @param stride how far the addresses move in an iteration, which is the size of an access, up or
 *     down
 * @param steps what an iteration adds to each register that the next iteration reads
 * @param assumptions values that must be 0 for those steps to hold from the first iteration on
 * @param cost of one iteration, in the units of {@link JitState#budget}
 * @param reserve budget enough to get through one iteration, whichever tests lie on the way
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record CopyLoop(
    Node end,
    LinearValue distance,
    int distanceShift,
    LinearValue destination,
    LinearValue source,
    boolean fills,
    int stride,
    int[] steps,
    List<LinearValue> assumptions,
    long cost,
    long reserve) {}
