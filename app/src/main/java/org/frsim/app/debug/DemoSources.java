package org.frsim.app.debug;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.SourceFiles;
import org.frsim.images.Program;

/**
 * The sources of the demos and the kit, which the build copies into the jar. They serve any image
 * that is byte for byte a built-in demo, however it was loaded.
 */
final class DemoSources implements SourceFiles.Bundle {
  private static final String RESOURCES = "/org/frsim/app/";

  /** The demos' debug information names files from the root of the repository. */
  private static final Pattern SOURCE =
      Pattern.compile("firmware/((?:demos|kit)(?:/[\\w-]+)+\\.[chS])");

  private static final Pattern DEMO_SOURCE = Pattern.compile("firmware/demos/([\\w-]+)/[^/]+");

  @Override
  public Optional<byte[]> read(Program program, String file) {
    Matcher source = SOURCE.matcher(file);
    return source.matches() && isDemo(program) ? resource(source.group(1)) : Optional.empty();
  }

  private static boolean isDemo(Program program) {
    return program.debugInfo().lines().files().stream()
        .map(DEMO_SOURCE::matcher)
        .filter(Matcher::matches)
        .map(source -> source.group(1))
        .distinct()
        .flatMap(name -> resource("demos/" + name + "/" + name + ".elf").stream())
        .anyMatch(
            demo ->
                program.images().stream()
                    .flatMap(image -> image.fileWithSymbols().stream())
                    .anyMatch(image -> Arrays.equals(image, demo)));
  }

  private static Optional<byte[]> resource(String name) {
    try (InputStream in = DemoSources.class.getResourceAsStream(RESOURCES + name)) {
      return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
