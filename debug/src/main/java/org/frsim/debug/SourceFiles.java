package org.frsim.debug;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.frsim.debug.report.StackText;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.debuginfo.Scope;

/**
 * Reads source files by the paths in debug information, and checks them against it. Those paths
 * come from untrusted firmware, so only files that are named like source code are opened. Any
 * thread may read.
 */
public final class SourceFiles {
  public static final int MAX_FILE_BYTES = 8 << 20;

  /** A checkout or an unpacked archive writes its files in any order within this time. */
  private static final long SAME_TIME_MILLIS = 2000;

  private static final Pattern SOURCE_NAME =
      Pattern.compile(
          "(?is).*\\.(c|h|s|sx|asm|inc|cc|cpp|cxx|c\\+\\+|hh|hpp|hxx|h\\+\\+|inl|ipp|tpp|def|tcc)");

  /**
   * A file's text.
   *
   * @param lines empty if the file was not found
   * @param warning why it may not be the file that was compiled, or empty if nothing suggests that
   */
  public record Source(List<String> lines, String warning) {
    public static final Source MISSING = new Source(List.of(), "");
  }

  /** Sources that are shipped with some programs, and are known to be theirs. */
  @FunctionalInterface
  public interface Bundle {
    Optional<byte[]> read(Program program, String file);
  }

  private volatile Bundle bundle = (program, file) -> Optional.empty();

  public void setBundle(Bundle bundle) {
    this.bundle = bundle;
  }

  /** A file that is not at its path is looked for by name in the working directory. */
  public Source read(Program program, String file) {
    Optional<byte[]> shipped = bundle.read(program, file);
    if (shipped.isPresent()) {
      return new Source(linesOf(shipped.get()), "");
    }
    String name = StackText.fileName(file);
    Optional<List<String>> atPath = readHostFile(file);
    List<String> lines = atPath.or(() -> readHostFile(name)).orElse(List.of());
    if (lines.isEmpty()) {
      return Source.MISSING;
    }
    List<Scope> functions =
        program.debugInfo().functions().stream()
            .filter(function -> function.file().equals(file) && function.line() > 0)
            .toList();
    List<Scope> misplaced =
        functions.stream().filter(function -> !isDeclaredAtItsLine(function, lines)).toList();
    boolean allMisplaced = !functions.isEmpty() && misplaced.size() == functions.size();
    if (atPath.isEmpty() && allMisplaced) {
      return new Source(
          List.of(), "The " + name + " in the working directory is not the one that was compiled.");
    }
    // A macro can define a function whose name is nowhere in the file.
    Optional<String> doubt =
        misplaced.stream()
            .filter(
                function ->
                    allMisplaced
                        || lines.stream()
                            .anyMatch(line -> line.contains(shortName(function) + "(")))
            .findFirst()
            .map(function -> function.name() + " is not on line " + function.line())
            .or(() -> tooShort(program, file, lines))
            .or(() -> newerThanImage(program, atPath.isPresent() ? file : name))
            .or(
                () ->
                    atPath.isPresent()
                        ? Optional.empty()
                        : Optional.of("it was found only by its name, in the working directory"));
    return new Source(
        lines,
        doubt.map(why -> name + " may not be the file that was compiled: " + why + ".").orElse(""));
  }

  /** Compilers give the line of a function's name, or that of the brace after it. */
  private static boolean isDeclaredAtItsLine(Scope function, List<String> lines) {
    int index = function.line() - 1;
    if (index >= lines.size()) {
      return false;
    }
    String name = shortName(function);
    return lines.get(index).contains(name)
        || (index > 0
            && lines.get(index).strip().startsWith("{")
            && lines.get(index - 1).contains(name));
  }

  /** The name without its C++ scope and template arguments. */
  private static String shortName(Scope function) {
    return function.name().replaceFirst("(?s)<.*", "").replaceFirst("(?s).*::", "");
  }

  private static Optional<String> tooShort(Program program, String file, List<String> lines) {
    return program.debugInfo().lines().all().stream()
        .filter(row -> row.line() > lines.size() && row.file().equals(file))
        .findFirst()
        .map(row -> "it has no line " + row.line());
  }

  private static Optional<String> newerThanImage(Program program, String path) {
    long built = 0;
    for (Image image : program.images()) {
      // An image that came from a browser or a snapshot may share its name with some other file.
      File file = new File(image.name());
      if (image.fileWithSymbols().filter(bytes -> bytes.length == file.length()).isPresent()) {
        built = Math.max(built, file.lastModified());
      }
    }
    return built > 0 && new File(path).lastModified() - built > SAME_TIME_MILLIS
        ? Optional.of("it is newer than the image")
        : Optional.empty();
  }

  private static Optional<List<String>> readHostFile(String file) {
    try {
      Path real = Path.of(file).toRealPath();
      boolean acceptable =
          SOURCE_NAME.matcher(real.toString()).matches()
              && Files.isRegularFile(real)
              && Files.size(real) <= MAX_FILE_BYTES;
      return acceptable ? Optional.of(linesOf(Files.readAllBytes(real))) : Optional.empty();
    } catch (IOException | InvalidPathException e) {
      return Optional.empty();
    }
  }

  private static List<String> linesOf(byte[] bytes) {
    // The bytes FE and FF never occur in UTF-8, and make up the byte order mark of UTF-16.
    boolean utf16 = bytes.length >= 2 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
    String text = new String(bytes, utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    return text.replace("\uFEFF", "").lines().toList();
  }
}
