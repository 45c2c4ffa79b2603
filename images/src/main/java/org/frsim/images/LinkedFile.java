package org.frsim.images;

import java.util.List;
import org.frsim.images.debuginfo.DebugInfoReader;
import org.jspecify.annotations.Nullable;

/**
 * A linker's output, which describes the program as well as holding its bytes: ELF or Softune's.
 */
interface LinkedFile {
  /** Reads the headers, or returns null if the content is in neither format. */
  static @Nullable LinkedFile parse(String name, byte[] content) {
    if (ElfFile.hasMagic(content)) {
      return new ElfFile(name, content);
    }
    return AbsFile.hasMagic(content) ? new AbsFile(name, content) : null;
  }

  /** The whole file. The caller must not change it. */
  byte[] bytes();

  List<Section> sections();

  Symbols symbols();

  /** A new reader, which adds the offset to every address. */
  DebugInfoReader debugInfoReader(int addressOffset);

  /** The chip that the file says it was built for, or an empty string. */
  default String chip() {
    return "";
  }

  /** What was skipped in reading the file, each with its place and cause. */
  default List<String> warnings() {
    return List.of();
  }
}
