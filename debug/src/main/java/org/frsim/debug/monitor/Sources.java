package org.frsim.debug.monitor;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.frsim.debug.report.StackText;

/**
 * Source files, by the paths in debug information. Those paths come from the firmware, so only
 * files that are named like source code are opened.
 */
public final class Sources {
  public static final int MAX_FILE_BYTES = 8 << 20;

  private static final Pattern SOURCE_NAME =
      Pattern.compile(
          "(?is).*\\.(c|h|s|sx|asm|inc|cc|cpp|cxx|c\\+\\+|hh|hpp|hxx|h\\+\\+|inl|ipp|tpp|def|tcc)");

  private String path = "";
  private List<String> lines = List.of();

  /** Empty if the file cannot be had. One that has moved is looked for in the working directory. */
  public List<String> lines(String file) {
    if (!file.equals(path)) {
      path = file;
      lines = read(file).or(() -> read(StackText.fileName(file))).orElse(List.of());
    }
    return lines;
  }

  private static Optional<List<String>> read(String file) {
    try {
      Path real = Path.of(file).toRealPath();
      if (!SOURCE_NAME.matcher(real.toString()).matches()
          || !Files.isRegularFile(real)
          || Files.size(real) > MAX_FILE_BYTES) {
        return Optional.empty();
      }
      String text = new String(Files.readAllBytes(real), StandardCharsets.UTF_8);
      return Optional.of(text.replace("\uFEFF", "").lines().toList());
    } catch (IOException | InvalidPathException e) {
      return Optional.empty();
    }
  }
}
