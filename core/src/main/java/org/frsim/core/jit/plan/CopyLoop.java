package org.frsim.core.jit.plan;

import java.util.List;

/**
 * A counted loop that only copies or fills memory, so that many iterations can be done at once.
 * Values are those at the start of the next iteration.
 *
 * @param end the node that branches back to the head
 * @param distance the remaining distance: each iteration subtracts {@code 1 << distanceShift}, and
 *     the loop exits when it is 0
 * @param source the address to load from, or the value to fill with
 * @param stride how far the addresses move in an iteration: plus or minus the access size
 * @param steps what an iteration adds to each register that the next one reads
 * @param assumptions values that must be 0 for those steps to apply to the first iteration too
 * @param cost the {@link org.frsim.core.jit.runtime.Budget} that one iteration uses
 * @param reserve enough budget to pass every budget test in one iteration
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
