package org.frsim.images;

import java.util.List;

/**
 * An object file that Softune's linker put into an {@code .abs} file.
 *
 * @param sourceFiles the module's own source file, then the files that it includes
 * @param parts what the module adds to each section, in the order by which records refer to them
 */
record AbsModule(String name, List<String> sourceFiles, List<Part> parts) {
  private static final String ROM_COPY_PREFIX = "_ROM_";

  /** One module's part of a section. */
  record Part(String name, int address, int size, int kind) {
    private static final int CODE = 0x0;
    private static final int IO = 0x4;

    boolean isCode() {
      return kind >> 4 == CODE;
    }

    boolean isIo() {
      return kind >> 4 == IO;
    }

    /** Whether it holds the bytes that start-up code copies to a section in RAM. */
    boolean isRomCopy() {
      return name.startsWith(ROM_COPY_PREFIX);
    }

    String romCopyName() {
      return ROM_COPY_PREFIX + name;
    }
  }
}
