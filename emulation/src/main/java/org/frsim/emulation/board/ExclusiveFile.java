package org.frsim.emulation.board;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.frsim.support.AtomicFile;
import org.jspecify.annotations.Nullable;

/**
 * A file that only one run may use at a time. The operating system's lock keeps other processes
 * out, and ends with this one however that ends, so there is no lock file to clean up.
 *
 * <p>Closing any descriptor of a file drops a process's locks on it. So all access goes through one
 * channel, and a second user in this process is refused before it opens the file.
 */
final class ExclusiveFile implements Closeable {
  private static final Set<Path> IN_USE_HERE = ConcurrentHashMap.newKeySet();

  /** The lock is on a byte past the end, so that it stops no reader where locks are mandatory. */
  private static final long LOCKED_BYTE = Long.MAX_VALUE - 1;

  private final Path path;

  /** Null while the file does not exist. */
  private @Nullable FileChannel channel;

  private boolean closed;

  private ExclusiveFile(Path path) {
    this.path = path;
  }

  /** Takes the file without creating or changing it. */
  static ExclusiveFile take(Path file) throws IOException {
    boolean exists = Files.exists(file);
    if (!exists) {
      AtomicFile.check(file);
    } else if (!Files.isWritable(file)) {
      throw new IOException(file + " is read-only");
    }
    Path directory = Objects.requireNonNull(file.toAbsolutePath().getParent());
    Path path = exists ? file.toRealPath() : directory.toRealPath().resolve(file.getFileName());
    if (!IN_USE_HERE.add(path)) {
      throw inUse(path);
    }
    ExclusiveFile taken = new ExclusiveFile(path);
    try {
      if (exists) {
        taken.open();
      }
      return taken;
    } catch (IOException e) {
      taken.close();
      throw e;
    }
  }

  /** The first bytes, which the caller knows to be there. */
  byte[] read(int length) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    while (channel != null && bytes.hasRemaining()) {
      if (channel.read(bytes, bytes.position()) < 0) {
        throw new IOException(path + " shrank while it was read");
      }
    }
    return bytes.array();
  }

  /** Refuses now a file that {@link #replace} could not write later. */
  void checkReplaceable() throws IOException {
    AtomicFile.check(path);
  }

  /** Creates or replaces the file in one step. Returns a mapping through which to change it. */
  MappedByteBuffer replace(byte[] contents) throws IOException {
    Path draft = path.resolveSibling("." + UUID.randomUUID() + ".tmp");
    FileChannel next = null;
    try {
      next =
          FileChannel.open(
              draft,
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE);
      lock(next);
      // Written out rather than left sparse, so that a full disk shows here and not in the mapping.
      for (ByteBuffer rest = ByteBuffer.wrap(contents); rest.hasRemaining(); ) {
        next.write(rest);
      }
      MappedByteBuffer mapping = next.map(FileChannel.MapMode.READ_WRITE, 0, contents.length);
      if (channel == null) {
        create(draft);
      } else {
        copyPermissions(draft);
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
        channel.close();
      }
      channel = next;
      next = null;
      return mapping;
    } catch (FileAlreadyExistsException e) {
      throw inUse(path);
    } catch (IOException e) {
      throw new IOException("cannot write " + path + ": " + cause(e), e);
    } finally {
      if (next != null) {
        next.close();
      }
      Files.deleteIfExists(draft);
    }
  }

  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try {
      if (channel != null) {
        channel.close();
      }
    } finally {
      IN_USE_HERE.remove(path);
    }
  }

  private void open() throws IOException {
    Object before = identity();
    channel = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
    // Another run may have replaced the file meanwhile, and left this one the old copy to lock.
    if (!lock(channel) || !Objects.equals(before, identity())) {
      throw inUse(path);
    }
  }

  private @Nullable Object identity() throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }

  /** Fails if another run has made the file first. A rename would replace that run's file. */
  private void create(Path draft) throws IOException {
    if (Files.isSymbolicLink(path) && !Files.exists(path)) {
      Files.delete(path);
    }
    try {
      Files.createLink(path, draft);
    } catch (FileSystemException | UnsupportedOperationException existsOrNoHardLinks) {
      Files.move(draft, path);
    }
  }

  private void copyPermissions(Path draft) throws IOException {
    PosixFileAttributeView old = Files.getFileAttributeView(path, PosixFileAttributeView.class);
    if (old != null && Files.exists(path)) {
      Files.setPosixFilePermissions(draft, old.readAttributes().permissions());
    }
  }

  /** Returns false if someone else holds the lock. A file system without locks protects nothing. */
  private static boolean lock(FileChannel file) {
    try {
      return file.tryLock(LOCKED_BYTE, 1, false) != null;
    } catch (OverlappingFileLockException heldUnderAnotherName) {
      return false;
    } catch (IOException noLocksHere) {
      return true;
    }
  }

  private static IOException inUse(Path path) {
    return new IOException(path + " is in use by another run");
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
