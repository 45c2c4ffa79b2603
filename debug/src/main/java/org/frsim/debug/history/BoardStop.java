package org.frsim.debug.history;

import org.frsim.core.Stop;

/**
 * A stop of one of the boards that run together.
 *
 * @param board its index among them
 */
public record BoardStop(int board, Stop stop) {}
