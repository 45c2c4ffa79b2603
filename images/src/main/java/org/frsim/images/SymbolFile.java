package org.frsim.images;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.frsim.images.debuginfo.DebugInfoReader;
import org.jspecify.annotations.Nullable;

/**
 * A file that supplies names without loading anything: an ELF file, a Softune {@code .abs} file or
 * linker map, or the output of {@code nm}. The first two bring their debug information too.
 */
public final class SymbolFile {
  private static final int MAX_LINE = 65_536;

  private final byte[] content;
  private final int offset;
  private final @Nullable LinkedFile linked;
  private final Symbols symbols;
  private final List<String> warnings = new ArrayList<>();

  /**
   * Recognizes the format by the content. Throws {@link ImageException} if it cannot be used.
   *
   * @param offset added to every address, for a program that runs away from where it was linked
   */
  public SymbolFile(String name, byte[] content, int offset) {

    this.content = content;
    this.offset = offset;
    linked = LinkedFile.parse(name, content);
    if (linked != null) {
      symbols = linked.symbols().movedBy(offset);
      warnings.addAll(linked.warnings());
      if (symbols.all().isEmpty()) {
        throw new ImageException(name, "it has no symbols; it may have been stripped");
      }
    } else if (LinkerMapReader.recognizes(lines(name, content))) {
      symbols = LinkerMapReader.read(lines(name, content), warnings).movedBy(offset);
    } else {
      symbols = NmReader.read(lines(name, content)).movedBy(offset);
    }
  }

  /** Reads a file as the user names it: {@code FILE} or {@code FILE@OFFSET}. */
  public static SymbolFile read(String argument) {
    ImageFiles.Argument parsed = ImageFiles.parseArgument(argument, true);
    return new SymbolFile(
        parsed.file(), ImageFiles.bytesOf(parsed.file()), parsed.number().orElse(0));
  }

  /** The whole file. The caller must not change it. */
  public byte[] content() {
    return content;
  }

  public int offset() {
    return offset;
  }

  public Symbols symbols() {
    return symbols;
  }

  /** What was skipped in reading the file, each with its place and cause. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  Optional<DebugInfoReader> debugInfoReader() {
    return Optional.ofNullable(linked).map(file -> file.debugInfoReader(offset));
  }

  private static TextLines lines(String name, byte[] content) {
    return new TextLines(name, content, MAX_LINE, "the line is too long for a list of symbols");
  }
}
