package org.frsim.system.debug;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;

/** The C program that these suites debug. */
final class Shapes {
  static final Path SOURCE =
      Project.root().resolve("system-tests/src/test/resources/org/frsim/system/debug/shapes.c");

  private Shapes() {}

  static Path hosted(Path directory, String... flags) {
    Path image = directory.resolve("shapes" + String.join("", flags) + ".elf");
    Tool.of("fr30-elf-gcc", SOURCE, "-o", image).with((Object[]) flags).run().check();
    return image;
  }

  /** Built with the kit, so that it prints on UART0. */
  static Path forChip(Path directory) {
    Path kit = Project.root().resolve("firmware/kit");
    Tool.of("make", "-j2", "-f", kit.resolve("kit.mk"), "NAME=shapes", "SOURCES=" + SOURCE)
        .with("--eval=build/app/%.o: override CFLAGS = -O0 -Dprintf=print")
        .in(directory)
        .run()
        .check();
    return directory.resolve("shapes.elf");
  }

  /** The number of the line that has this label in a comment. */
  static int line(String label) throws IOException {
    List<String> lines = Files.readAllLines(SOURCE);
    for (int i = 0; i < lines.size(); i++) {
      if (lines.get(i).contains("/* " + label + " */")) {
        return i + 1;
      }
    }
    throw new AssertionError("no line is labelled " + label);
  }
}
