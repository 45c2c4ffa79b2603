package org.frsim.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Where things are. A suite fails, and is never skipped, if what it needs is missing. */
public final class Project {
  private Project() {}

  /** The root of the checkout. */
  public static Path root() {
    Path directory = Path.of("").toAbsolutePath();
    while (!Files.isRegularFile(directory.resolve("frsim"))) {
      directory = Objects.requireNonNull(directory.getParent(), "not inside a checkout of frsim");
    }
    return directory;
  }

  /**
   * A file of the outside test material: under {@code $FRSIM_SHARED}, or else {@code ../shared}.
   */
  public static Path shared(String path) {
    String chosen = System.getenv("FRSIM_SHARED");
    Path file = (chosen != null ? Path.of(chosen) : root().resolveSibling("shared")).resolve(path);
    assertThat(file).as("shared test material").exists();
    return file;
  }

  /** The committed image of a demo. */
  public static Path demo(String name) {
    return root().resolve("firmware/demos/" + name + "/" + name + ".elf");
  }

  /** {@code ./frsim} with these arguments. */
  public static Tool frsim(Object... arguments) {
    return Tool.of(root().resolve("frsim")).with(arguments);
  }

  /** Builds a hosted program from C with the {@code fr30-elf-gcc} on PATH, and returns its ELF. */
  public static Path compile(Path directory, String name, String source, Object... flags) {
    Path elf = directory.resolve(name + ".elf");
    try {
      Path file = Files.writeString(directory.resolve(name + ".c"), source);
      Tool.of("fr30-elf-gcc", "-O2", "-Wl,--no-warn-rwx-segments", file, "-o", elf)
          .with(flags)
          .run()
          .check();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return elf;
  }
}
