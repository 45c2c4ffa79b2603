package org.frsim.support;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.UUID;

/** Writes a file so that it is either complete or unchanged, even on a full disk or a power cut. */
public final class AtomicFile {
  private AtomicFile() {}

  /**
   * Refuses a path that cannot be written, so that a long run does not find that out at its end.
   */
  public static void check(Path file) throws IOException {
    Path directory = file.toAbsolutePath().getParent();
    if (directory == null || (Files.exists(file) && !Files.isRegularFile(file))) {
      throw new IOException(file + ": not a regular file");
    } else if (!Files.isDirectory(directory)) {
      throw new IOException(file + ": its directory does not exist");
    } else if (!Files.isWritable(directory)) {
      throw new IOException(file + ": permission denied");
    }
  }

  public static void write(Path file, byte[] content) throws IOException {
    check(file);
    Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    Path temporary = target.resolveSibling(".frsim-" + UUID.randomUUID() + ".tmp");
    try {
      try (FileChannel channel =
          FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        for (ByteBuffer rest = ByteBuffer.wrap(content); rest.hasRemaining(); ) {
          channel.write(rest);
        }
        channel.force(true);
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      String cause = e instanceof FileSystemException system ? system.getReason() : e.getMessage();
      throw new IOException(
          file + ": " + Objects.requireNonNullElse(cause, "cannot be written"), e);
    } finally {
      Files.deleteIfExists(temporary);
    }
  }
}
