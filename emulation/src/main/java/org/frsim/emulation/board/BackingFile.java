package org.frsim.emulation.board;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.port.Journal;
import org.frsim.devices.NonVolatileMemory;
import org.jspecify.annotations.Nullable;

/**
 * A raw file that mirrors a flash or an EEPROM. It always has the part's size, and holds contents
 * that the part really had, so the process can be killed at any moment.
 *
 * <p>The first change of a run, and the first after the board has gone back in time, replaces the
 * whole file by a rename. Later ones go into that file in place. Replayed or re-executed time
 * writes nothing.
 */
final class BackingFile implements Closeable {
  private final Machine machine;
  private final NonVolatileMemory contents;
  private final ExclusiveFile file;
  private @Nullable MappedByteBuffer mirror;
  private boolean mayDiffer;

  /** What the file held at the start: nothing if it was missing. */
  private byte[] found = {};

  /** What {@link #commit} must write, or null. */
  private byte @Nullable [] staged;

  /**
   * Takes the file, and loads the part from it unless it is missing or empty. It writes nothing.
   */
  BackingFile(Path path, NonVolatileMemory contents) throws IOException {
    DeviceContext device = contents.device();
    this.machine = device.machine();
    this.contents = contents;
    // A file that cannot be right is refused before it is opened.
    lengthOf(path, contents);
    file = ExclusiveFile.take(path);
    try {
      found = file.read(lengthOf(path, contents));
    } catch (IOException e) {
      file.close();
      throw e;
    }
    contents.load(found);
    contents.setListener(this::changed);
    device.onRestored(() -> mayDiffer = true);
    // A debugger that loads code bypasses the part's commands, and resets the board afterwards.
    device.onReset(level -> mayDiffer = true);
  }

  /** Loads the part from the file, if that has contents, and keeps no tie to it. */
  static void loadCopy(Path path, NonVolatileMemory contents) throws IOException {
    if (lengthOf(path, contents) != 0) {
      try (InputStream in = Files.newInputStream(path)) {
        contents.load(in.readNBytes(contents.size()));
      }
    }
  }

  /** Notes what images have put in the part, before a snapshot or the firmware can change it. */
  void stage() throws IOException {
    byte[] loaded = contents.read(0, contents.size());
    if (!Arrays.equals(found, loaded)) {
      file.checkReplaceable();
      staged = loaded;
    }
    found = new byte[0];
  }

  /** Creates the file, or brings it up to date with what was staged. */
  void commit() throws IOException {
    if (staged != null) {
      file.replace(staged);
      staged = null;
    }
  }

  @Override
  public void close() throws IOException {
    contents.setListener((offset, length) -> {});
    file.close();
  }

  private static int lengthOf(Path path, NonVolatileMemory part) throws IOException {
    if (!Files.exists(path)) {
      return 0;
    }
    if (!Files.isRegularFile(path)) {
      throw new IOException(path + " is not a regular file");
    }
    long length = Files.size(path);
    if (length != 0 && length != part.size()) {
      throw new IOException(
          path + " has " + length + " bytes, but " + part.device().name() + " has " + part.size());
    }
    return (int) length;
  }

  /** The part has finished changing this range. If the file cannot be updated, the board stops. */
  private void changed(int offset, int length) {
    Journal journal = machine.ports().journal();
    if (machine.ports().isMuted() || (journal != null && journal.isReplaying())) {
      mayDiffer = true;
      return;
    }
    try {
      if (mirror == null || (mayDiffer && differsOutside(mirror, offset, length))) {
        mirror = file.replace(contents.read(0, contents.size()));
      } else {
        mirror.put(offset, contents.read(offset, length));
      }
      mayDiffer = false;
    } catch (IOException e) {
      mirror = null;
      machine.stop(Stop.Reason.CRASHED, String.valueOf(e.getMessage()));
    }
  }

  private boolean differsOutside(ByteBuffer mapped, int offset, int length) {
    byte[] part = contents.read(0, contents.size());
    mapped.get(offset, part, offset, length);
    return !mapped.equals(ByteBuffer.wrap(part));
  }
}
