package org.frsim.emulation;

import java.nio.file.Path;
import java.util.Set;
import org.frsim.core.EngineKind;
import org.jspecify.annotations.Nullable;

/**
 * All that it takes to build the same board again, without its firmware.
 *
 * @param board the name of a built-in board, or the path of a board file
 * @param privateFiles whether flash and EEPROM start from their files but never write to them
 */
public record BoardSettings(
    String board,
    EngineKind engine,
    boolean accurateTiming,
    boolean strict,
    Set<String> ignoredRules,
    boolean semihosting,
    @Nullable Path hostDirectory,
    boolean privateFiles) {
  public static final BoardSettings DEFAULT =
      new BoardSettings("", EngineKind.JIT, false, false, Set.of(), true, null, false);
}
