package org.frsim.debug.code;

import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.frsim.images.Program;
import org.frsim.images.Section;
import org.frsim.images.Segment;

/**
 * Works out where code runs if that is not where it is loaded, as when start-up moves the flash's
 * chip select or copies the program to RAM. Calls then lead outside the image, and one offset maps
 * their targets onto the functions that were found by their prologues.
 */
final class RunAddress {
  private static final int MIN_MATCHES = 6;
  private static final int MAX_TARGETS = 256;
  private static final int MAX_FUNCTIONS = 2048;

  private RunAddress() {}

  /** The segment that moves, as a section, or none. */
  static List<Section> infer(Program program, FunctionFinder finder) {
    long called = finder.starts().values().stream().filter(Evidence.CALL::equals).count();
    List<Integer> targets = finder.calleesOutside().stream().limit(MAX_TARGETS).toList();
    if (!finder.isComplete()
        || targets.size() < MIN_MATCHES
        || finder.calleesOutside().size() < called) {
      return List.of();
    }
    List<Integer> starts = finder.starts().keySet().stream().limit(MAX_FUNCTIONS).toList();
    Map<Integer, Integer> votes = new HashMap<>();
    int best = 0;
    for (int target : targets) {
      for (int start : starts) {
        // A copy keeps the alignment of words.
        if ((target - start) % 4 == 0
            && votes.merge(target - start, 1, Integer::sum) > votes.getOrDefault(best, 0)) {
          best = target - start;
        }
      }
    }
    int offset = best;
    if (votes.getOrDefault(offset, 0) < Math.max(MIN_MATCHES, targets.size() / 4)) {
      return List.of();
    }
    int example =
        starts.stream().filter(start -> targets.contains(start + offset)).findFirst().orElseThrow();
    for (Segment segment : program.segments()) {
      if (segment.contains(example)) {
        int address = segment.address() + offset;
        String name = ".text." + HexFormat.of().toHexDigits(address);
        return List.of(
            new Section(name, address, segment.address(), segment.bytes().length, true, true));
      }
    }
    return List.of();
  }
}
