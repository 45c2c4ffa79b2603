package org.frsim.emulation.board;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.devices.NonVolatileMemory;
import org.frsim.emulation.yaml.Node;
import org.frsim.support.Spelling;
import org.jspecify.annotations.Nullable;

/** A part's {@code file} key. The file is left alone until the whole call has been accepted. */
final class PartFile implements Closeable {
  @FunctionalInterface
  private interface FileStep {
    void run() throws IOException;
  }

  private final Node node;
  private final Path path;
  private final NonVolatileMemory part;
  private @Nullable BackingFile file;

  PartFile(Node node, NonVolatileMemory part) {
    this.node = node;
    this.part = part;
    path = node.path();
  }

  /** Two parts with one file would overwrite each other, as when boards extend the same base. */
  static void refuseSharing(List<BoardSpec> boards) {
    Map<Path, String> users = new HashMap<>();
    for (BoardSpec board : boards) {
      for (String section : List.of("memories", "i2c")) {
        for (Node.Entry part : Values.named(board.node(), section)) {
          Node file = part.value().find("file").orElse(null);
          String name = (boards.size() > 1 ? board.name() + "." : "") + part.name();
          String earlier = file == null ? null : users.put(identity(file.path()), name);
          if (file != null && earlier != null) {
            throw file.error(
                earlier
                    + " and "
                    + name
                    + " cannot share the file "
                    + Spelling.quoted(file.text()));
          }
        }
      }
    }
  }

  void read(boolean privateCopy) {
    attempt(
        () -> {
          if (privateCopy) {
            BackingFile.loadCopy(path, part);
          } else {
            file = new BackingFile(path, part);
          }
        });
  }

  void stage() {
    if (file != null) {
      attempt(file::stage);
    }
  }

  void commit() {
    if (file != null) {
      attempt(file::commit);
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private void attempt(FileStep step) {
    try {
      step.run();
    } catch (IOException e) {
      throw node.error(Values.unusable(path, e));
    }
  }

  private static Path identity(Path file) {
    try {
      return file.toRealPath();
    } catch (IOException notMadeYet) {
      return file.toAbsolutePath().normalize();
    }
  }
}
