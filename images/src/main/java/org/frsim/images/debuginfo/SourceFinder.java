package org.frsim.images.debuginfo;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds a program's source files under directories that the user names. The paths in debug
 * information are those of the computer that built the program, often a Windows one, so only their
 * last elements are compared, and in any letter case.
 */
public final class SourceFinder {

  private static final int MAX_ENTRIES = 200_000;
  private static final int MAX_DEPTH = 32;

  /** A host file for a path. The score counts the trailing path elements that they share. */
  private record Match(String hostPath, int score) {}

  private final List<Path> directories;

  public SourceFinder(List<Path> directories) {
    this.directories = List.copyOf(directories);
  }

  /**
   * Maps each path that does not exist on this host to the file that matches it best. If several
   * paths match one file, only the best of them gets it: a library's {@code string.c} is not the
   * project's.
   */
  Map<String, String> findAll(Collection<String> paths, Consumer<String> problems) {
    List<String> missing =
        directories.isEmpty()
            ? List.of()
            : paths.stream().filter(path -> !new File(path).isFile()).toList();
    if (missing.isEmpty()) {
      return Map.of();
    }
    Map<String, List<String>> filesByName = new HashMap<>();
    missing.forEach(path -> filesByName.put(nameKey(path), new ArrayList<>()));
    directories.forEach(directory -> index(directory, filesByName, problems));

    Map<String, Match> matches = new HashMap<>();
    Map<String, Integer> bestScores = new HashMap<>();
    for (String path : missing) {
      Match match = bestMatch(path, filesByName.getOrDefault(nameKey(path), List.of()));
      if (match != null) {
        matches.put(path, match);
        bestScores.merge(match.hostPath, match.score, Math::max);
      }
    }
    Map<String, String> found = new HashMap<>();
    matches.forEach(
        (path, match) -> {
          if (match.score == bestScores.getOrDefault(match.hostPath, 0)) {
            found.put(path, match.hostPath);
          }
        });
    return found;
  }

  /** Of equal matches, one in the same letter case wins, and then the one that was listed first. */
  private static @Nullable Match bestMatch(String path, List<String> hostPaths) {
    String best = null;
    int bestScore = 0;
    int bestExact = 0;
    for (String hostPath : hostPaths) {
      int score = SourcePaths.sharedEnding(path, hostPath, true);
      int exact = SourcePaths.sharedEnding(path, hostPath, false);
      if (score > bestScore || (score == bestScore && exact > bestExact)) {
        best = hostPath;
        bestScore = score;
        bestExact = exact;
      }
    }
    return best == null ? null : new Match(best, bestScore);
  }

  /** Goes breadth first and in sorted order, so that the nearest files come first on any host. */
  private static void index(
      Path root, Map<String, List<String>> filesByName, Consumer<String> problems) {
    List<File> level = List.of(root.toAbsolutePath().normalize().toFile());
    int entries = 0;
    for (int depth = 0; depth < MAX_DEPTH && !level.isEmpty(); depth++) {
      List<File> next = new ArrayList<>();
      for (File directory : level) {
        File[] children = Objects.requireNonNullElse(directory.listFiles(), new File[0]);
        Arrays.sort(children);
        for (File child : children) {
          if (++entries > MAX_ENTRIES) {
            problems.accept(
                root
                    + ": only its first "
                    + MAX_ENTRIES
                    + " files were searched for sources; name a smaller directory");
            return;
          }
          List<String> sameName = filesByName.get(nameKey(child.getName()));
          if (sameName != null && child.isFile()) {
            sameName.add(child.getPath());
          } else if (child.isDirectory() && !child.isHidden()) {
            next.add(child);
          }
        }
      }
      level = next;
    }
  }

  private static String nameKey(String path) {
    return path.substring(path.lastIndexOf('/') + 1).toLowerCase(Locale.ROOT);
  }
}
