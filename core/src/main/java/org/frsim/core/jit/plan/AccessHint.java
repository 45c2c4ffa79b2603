package org.frsim.core.jit.plan;

/**
 * Where an instruction's accesses are expected to fall.
 *
 * @param slackBelow how many bytes below them are expected to lie in the range too, so that one
 *     check can also cover the neighbouring accesses through the same pointer
 * @param trusted false if the range should be used only for addresses that are constants
 */
public record AccessHint(FastRange range, int slackBelow, int slackAbove, boolean trusted) {}
