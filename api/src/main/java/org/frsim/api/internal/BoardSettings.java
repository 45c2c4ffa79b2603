package org.frsim.api.internal;

import java.nio.file.Path;
import java.util.Set;
import org.frsim.api.Engine;
import org.frsim.api.Timing;
import org.jspecify.annotations.Nullable;

/**
 * All that it takes to build the same board again, without its firmware.
 *
 * @param board the name of a built-in board, or the path of a board file
 */
public record BoardSettings(
    String board,
    Engine engine,
    Timing timing,
    boolean strict,
    Set<String> ignoredRules,
    boolean hostCalls,
    @Nullable Path hostDirectory) {}
