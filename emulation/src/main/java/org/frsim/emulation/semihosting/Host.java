package org.frsim.emulation.semihosting;

import org.jspecify.annotations.Nullable;

/** The host operations that semihosting offers. A failed call returns a negative number or null. */
public interface Host {
  /** Returns a descriptor above 2. The flags are newlib's. */
  int open(String path, int flags);

  int close(int descriptor);

  /** Up to {@code length} bytes, and none at the end of the file. Descriptor 0 is the input. */
  byte @Nullable [] read(int descriptor, int length);

  int write(int descriptor, byte[] data);

  int seek(int descriptor, int offset, int whence);

  int unlink(String path);
}
