package org.frsim.app;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.frsim.app.run.Presets;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/**
 * The built-in firmware: the build copies each {@code firmware/demos/NAME/NAME.elf} into the jar.
 */
final class Demos {
  private static final String DIRECTORY = "org/frsim/app/demos";

  private static final Presets WEB =
      new Presets("user", OptionalInt.of(8080), OptionalInt.of(8403), /* lineMode= */ false);
  private static final Presets CRYPTO =
      new Presets("none", OptionalInt.empty(), OptionalInt.empty(), /* lineMode= */ true);

  private Demos() {}

  static Presets presets(String name) {
    return switch (name) {
      case "web" -> WEB;
      case "crypto" -> CRYPTO;
      default -> Presets.NONE;
    };
  }

  static byte[] read(String name) {
    String resource = "/" + DIRECTORY + "/" + name + "/" + name + ".elf";
    try (InputStream image = Demos.class.getResourceAsStream(resource)) {
      if (image == null) {
        throw new UsageException(
            "no demo is named '" + name + "'; there are: " + String.join(", ", names()));
      }
      return image.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<String> names() {
    try {
      Path home = Path.of(Demos.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      if (Files.isDirectory(home)) {
        return namesIn(home.resolve(DIRECTORY));
      }
      try (FileSystem jar = FileSystems.newFileSystem(home)) {
        return namesIn(jar.getPath(DIRECTORY));
      }
    } catch (IOException | URISyntaxException e) {
      throw Text.unusable(e);
    }
  }

  private static List<String> namesIn(Path directory) throws IOException {
    try (Stream<Path> demos = Files.list(directory)) {
      return demos
          .map(demo -> demo.getFileName().toString())
          .filter(name -> Files.exists(directory.resolve(name).resolve(name + ".elf")))
          .sorted()
          .toList();
    }
  }
}
