package org.frsim.app.run;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;

/** Files that a run writes as it goes. They are checked early and emptied only when it starts. */
public final class OutputFiles {
  private OutputFiles() {}

  /** Throws what opening the file for writing would, but leaves it as it is. */
  public static void check(String name) throws IOException {
    File file = new File(name);
    boolean existed = file.exists();
    // Opening a pipe or a device can have effects of its own, such as ending a reader's input.
    if (!existed || file.isFile() || file.isDirectory()) {
      new FileOutputStream(file, /* append= */ true).close();
      if (!existed) {
        Files.delete(file.toPath().toRealPath());
      }
    }
  }
}
