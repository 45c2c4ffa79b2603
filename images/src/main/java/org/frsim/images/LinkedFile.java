package org.frsim.images;

import java.util.List;

/**
 * A linker's output, which describes the program as well as holding its bytes: ELF or Softune's.
 */
interface LinkedFile {
  /** The whole file. The caller must not change it. */
  byte[] bytes();

  List<Section> sections();

  Symbols symbols();

  /** The chip that the file says it was built for, or an empty string. */
  default String chip() {
    return "";
  }

  /** What was skipped in reading the file, each with its place and cause. */
  default List<String> warnings() {
    return List.of();
  }
}
