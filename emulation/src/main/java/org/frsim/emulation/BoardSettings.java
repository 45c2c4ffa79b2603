package org.frsim.emulation;

import java.nio.file.Path;
import java.util.Set;
import org.frsim.core.EngineKind;
import org.jspecify.annotations.Nullable;

/**
 * All that it takes to build the same board again, without its firmware.
 *
 * @param board the name of a built-in board, or the path of a board file
 */
public record BoardSettings(
    String board,
    EngineKind engine,
    boolean accurateTiming,
    boolean strict,
    Set<String> ignoredRules,
    boolean semihosting,
    @Nullable Path hostDirectory) {
  public static final BoardSettings DEFAULT =
      new BoardSettings("", EngineKind.JIT, false, false, Set.of(), true, null);
}
