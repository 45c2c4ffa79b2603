package org.frsim.system.limits;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.frsim.system.support.Project;
import org.frsim.system.support.Tool;

/** The manual's figures, and the program under a cap. */
final class Limits {
  static {
    // The launcher's messages while it builds would be taken for the program's.
    Project.frsim("--version").run().check();
  }

  private Limits() {}

  /** The figure in the manual's row for this, so that the manual and the program must agree. */
  static int limit(String what) {
    List<String> lines;
    try {
      lines = Files.readAllLines(Project.root().resolve("docs/limits.md"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<String> rows = lines.stream().filter(line -> line.startsWith("| " + what)).toList();
    assertThat(rows).as("the row for '%s'", what).hasSize(1);
    String figure = rows.get(0).split("\\|", -1)[2].strip();
    int number = Integer.parseInt(figure.split(" ", 2)[0].replace(",", ""));
    return number << (figure.endsWith("MiB") ? 20 : figure.endsWith("KiB") ? 10 : 0);
  }

  static Tool capped(Object... arguments) {
    return withHeap(512, arguments);
  }

  /** With a heap that holds far less than what the firmware or the peer produces. */
  static Tool tightlyCapped(Object... arguments) {
    return withHeap(64, arguments);
  }

  /** The one line with which frsim refuses this call. */
  static String refusal(Object... arguments) {
    String message = capped(arguments).run().check(2).err();
    assertThat(message).startsWith("frsim: ").hasLineCount(1);
    return message;
  }

  /** Lengthens a file with zeros that take no room on disk. */
  static Path sparse(Path file, long length) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength(length);
    }
    return file;
  }

  private static Tool withHeap(int mebibytes, Object[] arguments) {
    return Project.frsim(arguments)
        .environment("FRSIM_JAVA_OPTIONS", "-Xmx" + mebibytes + "m")
        .timeout(Duration.ofMinutes(2));
  }
}
