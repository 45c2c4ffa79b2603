package org.frsim.emulation.board;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Arrays;
import java.util.UUID;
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
 * whole file by a rename. Later ones go into that file in place. A stretch of time that is run
 * again writes nothing.
 */
final class BackingFile {

  private final Machine machine;
  private final NonVolatileMemory contents;
  private final Path path;
  private @Nullable MappedByteBuffer mirror;
  private boolean mayDiffer;

  /** Loads the part from the file, unless that is missing or empty. It writes nothing. */
  BackingFile(Path file, NonVolatileMemory contents) throws IOException {
    DeviceContext device = contents.device();
    this.machine = device.machine();
    this.contents = contents;
    boolean exists = Files.exists(file);
    if (exists && !Files.isRegularFile(file)) {
      throw new IOException(file + " is not a regular file");
    }
    path = exists ? file.toRealPath() : file.toAbsolutePath();
    long length = exists ? Files.size(path) : 0;
    if (length != 0 && length != contents.size()) {
      throw new IOException(
          file + " has " + length + " bytes, but " + device.name() + " has " + contents.size());
    }
    if (exists && !Files.isWritable(path)) {
      throw new IOException(file + " is read-only");
    }
    if (length != 0) {
      contents.load(Files.readAllBytes(path));
    }
    contents.setListener(this::changed);
    device.onRestored(() -> mayDiffer = true);
    // A debugger that loads code goes past the part's commands, and resets the board afterwards.
    device.onReset(level -> mayDiffer = true);
  }

  /** Before power-on: makes the file, or brings it level with what images have put in the part. */
  void catchUp() throws IOException {
    if (!Files.exists(path)
        || !Arrays.equals(Files.readAllBytes(path), contents.read(0, contents.size()))) {
      replace();
      mirror = null;
    }
  }

  /** The part has finished changing this range. If the file cannot follow, the board stops. */
  private void changed(int offset, int length) {
    Journal journal = machine.ports().journal();
    if (machine.ports().isMuted() || (journal != null && journal.isReplaying())) {
      mayDiffer = true;
      return;
    }
    try {
      if (mirror == null || (mayDiffer && differsOutside(mirror, offset, length))) {
        replace();
      } else {
        mirror.put(offset, contents.read(offset, length));
      }
      mayDiffer = false;
    } catch (IOException e) {
      mirror = null;
      machine.stop(Stop.Reason.CRASHED, String.valueOf(e.getMessage()));
    }
  }

  private boolean differsOutside(ByteBuffer file, int offset, int length) {
    byte[] part = contents.read(0, contents.size());
    file.get(offset, part, offset, length);
    return !file.equals(ByteBuffer.wrap(part));
  }

  private void replace() throws IOException {
    Path draft = path.resolveSibling("." + UUID.randomUUID() + ".tmp");
    try (FileChannel channel =
        FileChannel.open(
            draft,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE)) {
      // Written out rather than left sparse, so that a full disk shows here and not in the mapping.
      ByteBuffer bytes = ByteBuffer.wrap(contents.read(0, contents.size()));
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
      PosixFileAttributeView old = Files.getFileAttributeView(path, PosixFileAttributeView.class);
      if (old != null && Files.exists(path)) {
        Files.setPosixFilePermissions(draft, old.readAttributes().permissions());
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
      mirror = channel.map(FileChannel.MapMode.READ_WRITE, 0, contents.size());
    } catch (IOException e) {
      Files.deleteIfExists(draft);
      throw new IOException("cannot write " + path + ": " + cause(e), e);
    }
  }

  private static String cause(IOException e) {
    if (e instanceof NoSuchFileException) {
      return "its directory does not exist";
    }
    return e instanceof AccessDeniedException
        ? "permission denied"
        : String.valueOf(e.getMessage());
  }
}
