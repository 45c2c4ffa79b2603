package org.frsim.app.debug;

import java.io.IOException;
import java.nio.file.Path;
import org.frsim.app.run.Run;
import org.frsim.app.run.Setup;
import org.frsim.emulation.Snapshots;
import org.frsim.support.AtomicFile;
import org.frsim.support.Text;

/** Writes and reads the snapshots of {@code --save} and {@code --restore}. */
final class SavedRuns {
  private SavedRuns() {}

  static void restore(Setup setup, Path file) {
    setup.builder().restore(Snapshots.load(file));
    setup.allowNoImage();
  }

  static void saveAtStop(Run run, Path file) throws IOException {
    AtomicFile.check(file);
    run.markSaved();
    run.onStop(stop -> save(run, file));
  }

  static void save(Run run, Path file) {
    write(file, Snapshots.take(run.emulation()).encode());
  }

  static void write(Path file, byte[] content) {
    try {
      AtomicFile.write(file, content);
    } catch (IOException e) {
      throw Text.unusable(e);
    }
  }
}
