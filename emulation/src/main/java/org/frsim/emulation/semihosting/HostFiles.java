package org.frsim.emulation.semihosting;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The host's standard input, and the regular files under one directory and nowhere else. */
public final class HostFiles implements Host, AutoCloseable {
  static final int MAX_OPEN_FILES = 64;

  private static final int FIRST_DESCRIPTOR = 3;
  private static final int FAILED = -1;

  private static final int ACCESS_MODE = 3;
  private static final int READ_ONLY = 0;
  private static final int WRITE_ONLY = 1;
  private static final int APPEND = 0x8;
  private static final int CREATE = 0x200;
  private static final int TRUNCATE = 0x400;
  private static final int EXCLUSIVE = 0x800;

  private record OpenFile(FileChannel channel, int flags) {}

  private final @Nullable Path root;
  private final Map<Integer, OpenFile> files = new HashMap<>();
  private InputStream input = InputStream.nullInputStream();

  /** The root is a real path, with no link in it. Without one, no file can be opened. */
  public HostFiles(@Nullable Path root) {
    this.root = root;
  }

  /** What descriptor 0 reads. At first it is empty. */
  public void setInput(InputStream input) {
    this.input = input;
  }

  @Override
  public int open(String path, int flags) {
    int descriptor = FIRST_DESCRIPTOR;
    while (files.containsKey(descriptor)) {
      descriptor++;
    }
    try {
      Path entry = entry(path);
      if (entry == null || files.size() == MAX_OPEN_FILES) {
        return FAILED;
      }
      Path file = entry;
      if (Files.exists(entry, LinkOption.NOFOLLOW_LINKS)) {
        file = entry.toRealPath();
        // Opening a pipe or a device could block for ever, or reach beyond the directory.
        if (!isInside(file) || !Files.isRegularFile(file)) {
          return FAILED;
        }
      }
      files.put(descriptor, new OpenFile(FileChannel.open(file, options(flags)), flags));
      return descriptor;
    } catch (IOException | InvalidPathException e) {
      return FAILED;
    }
  }

  @Override
  public int close(int descriptor) {
    OpenFile file = files.remove(descriptor);
    if (file == null) {
      return FAILED;
    }
    try {
      file.channel().close();
      return 0;
    } catch (IOException e) {
      return FAILED;
    }
  }

  @Override
  public byte @Nullable [] read(int descriptor, int length) {
    OpenFile file = files.get(descriptor);
    if (descriptor != 0 && (file == null || (file.flags() & ACCESS_MODE) == WRITE_ONLY)) {
      return null;
    }
    try {
      byte[] data = new byte[length];
      int count = file == null ? input.read(data) : file.channel().read(ByteBuffer.wrap(data));
      return Arrays.copyOf(data, Math.max(count, 0));
    } catch (IOException e) {
      return null;
    }
  }

  @Override
  public int write(int descriptor, byte[] data) {
    OpenFile file = files.get(descriptor);
    if (file == null || (file.flags() & ACCESS_MODE) == READ_ONLY) {
      return FAILED;
    }
    try {
      if ((file.flags() & APPEND) != 0) {
        file.channel().position(file.channel().size());
      }
      return file.channel().write(ByteBuffer.wrap(data));
    } catch (IOException e) {
      return FAILED;
    }
  }

  @Override
  public int seek(int descriptor, int offset, int whence) {
    OpenFile file = files.get(descriptor);
    if (file == null || whence < 0 || whence > 2) {
      return FAILED;
    }
    try {
      FileChannel channel = file.channel();
      long position =
          offset + (whence == 0 ? 0 : whence == 1 ? channel.position() : channel.size());
      if (position < 0 || position > Integer.MAX_VALUE) {
        return FAILED;
      }
      channel.position(position);
      return (int) position;
    } catch (IOException e) {
      return FAILED;
    }
  }

  @Override
  public int unlink(String path) {
    try {
      Path entry = entry(path);
      if (entry == null || Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
        return FAILED;
      }
      Files.delete(entry);
      return 0;
    } catch (IOException | InvalidPathException e) {
      return FAILED;
    }
  }

  @Override
  public void close() {
    for (int descriptor : List.copyOf(files.keySet())) {
      close(descriptor);
    }
  }

  /**
   * The named entry, with the links to its directory followed; null if that is outside the root.
   */
  private @Nullable Path entry(String path) throws IOException {
    if (root == null) {
      return null;
    }
    Path named = root.resolve(path);
    if (!named.startsWith(root) && !isInsideThroughLinks(named)) {
      // C libraries have absolute paths built in, such as the /tmp of tmpnam().
      named = root.resolve(named.subpath(0, named.getNameCount()));
    }
    Path parent = named.getParent();
    if (parent == null) {
      return null;
    }
    Path directory = parent.toRealPath();
    Path entry = directory.resolve(named.getFileName()).normalize();
    return isInside(directory) && isInside(entry) ? entry : null;
  }

  private boolean isInsideThroughLinks(Path path) throws IOException {
    Path parent = path.getParent();
    return parent == null || (Files.exists(parent) && isInside(parent.toRealPath()));
  }

  private boolean isInside(Path realPath) {
    return root != null && realPath.startsWith(root);
  }

  private static Set<OpenOption> options(int flags) {
    Set<OpenOption> options = new HashSet<>();
    options.add(LinkOption.NOFOLLOW_LINKS);
    if ((flags & ACCESS_MODE) != WRITE_ONLY) {
      options.add(StandardOpenOption.READ);
    }
    if ((flags & ACCESS_MODE) != READ_ONLY || (flags & CREATE) != 0) {
      options.add(StandardOpenOption.WRITE);
    }
    if ((flags & CREATE) != 0) {
      options.add(
          (flags & EXCLUSIVE) != 0 ? StandardOpenOption.CREATE_NEW : StandardOpenOption.CREATE);
    }
    if ((flags & TRUNCATE) != 0) {
      options.add(StandardOpenOption.TRUNCATE_EXISTING);
    }
    return options;
  }
}
