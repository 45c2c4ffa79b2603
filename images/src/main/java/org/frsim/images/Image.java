package org.frsim.images;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import org.frsim.images.debuginfo.DebugInfoReader;
import org.jspecify.annotations.Nullable;

/**
 * One image file, read and checked. Symbols and debug information are read on first use, and damage
 * to them never makes an image unusable. It is thread-safe. Each factory method throws {@link
 * ImageException} for a file that cannot be used.
 */
public final class Image {
  static final int MAX_BYTES = 128 << 20;
  private static final int MAX_SEGMENTS = 65_536;
  private static final int RESET_VECTOR = 0x000ffffc;

  private final String name;
  private final Format format;
  private final List<Segment> segments;
  private final OptionalInt entry;
  private final @Nullable LinkedFile linked;
  private @Nullable Symbols symbols;

  Image(
      String name,
      Format format,
      List<Segment> segments,
      OptionalInt entry,
      @Nullable LinkedFile linked) {
    if (segments.isEmpty()) {
      throw new ImageException(name, "it has no bytes to load");
    }
    this.name = name;
    this.format = format;
    this.segments = List.copyOf(segments);
    this.entry = entry;
    this.linked = linked;
  }

  /** Reads an image as the command line names it: {@code FILE}, or {@code FILE@ADDRESS} if raw. */
  public static Image read(String argument) {
    ImageFiles.Argument parsed = ImageFiles.parseArgument(argument, false);
    byte[] content = ImageFiles.bytesOf(parsed.file());
    return parsed.number().isPresent()
        ? raw(parsed.file(), content, parsed.number().getAsInt())
        : parse(parsed.file(), content);
  }

  /** Recognizes the format by the content. The name is only for messages. */
  public static Image parse(String name, byte[] content) {
    if (ElfFile.hasMagic(content)) {
      ElfFile elf = new ElfFile(name, content);
      return new Image(name, Format.ELF, ElfLayout.segments(elf), OptionalInt.of(elf.entry()), elf);
    }
    if (AbsFile.hasMagic(content)) {
      AbsFile abs = new AbsFile(name, content);
      return new Image(name, Format.SOFTUNE_ABS, abs.segments(), abs.entry(), abs);
    }
    Format format = RecordLines.detect(content);
    if (format == null) {
      throw new ImageException(name, whyUnknown(name, content));
    }
    return format == Format.S_RECORD
        ? SRecordReader.read(name, content)
        : IntelHexReader.read(name, content);
  }

  /** The offset in an ELF file after which a loader needs nothing more; empty for other content. */
  public static OptionalInt endOfElfSegments(byte[] content) {
    try {
      return ElfFile.hasMagic(content)
          ? new ElfFile("", content)
              .loads().stream().mapToInt(load -> load.offset() + load.fileSize()).max()
          : OptionalInt.empty();
    } catch (ImageException notAnExecutable) {
      return OptionalInt.empty();
    }
  }

  public static Image raw(String name, byte[] content, int address) {
    List<Segment> segments =
        content.length == 0 ? List.of() : List.of(new Segment(name, address, content));
    return new Image(name, Format.RAW, segments, OptionalInt.empty(), null);
  }

  public String name() {
    return name;
  }

  public Format format() {
    return format;
  }

  /** The bytes to load: at least one segment, in address order and without overlaps. */
  public List<Segment> segments() {
    return segments;
  }

  /** The file's entry address. In a text image, an entry of 0 means that there is none. */
  public OptionalInt entry() {
    return entry;
  }

  /** The sections with their run addresses. Only ELF and .abs files have any. */
  public List<Section> sections() {
    return linked == null ? List.of() : linked.sections();
  }

  /** The chip that the file says it was built for, in capitals, such as {@code MB91F465X}. */
  public Optional<String> chip() {
    return linked == null || linked.chip().isEmpty()
        ? Optional.empty()
        : Optional.of(linked.chip());
  }

  /** What was skipped in reading the file, each with its place and cause. */
  public List<String> warnings() {
    return linked == null ? List.of() : linked.warnings();
  }

  /**
   * Whether this is an ELF file linked with {@code fr30-elf-gcc}'s default script, rather than
   * firmware.
   */
  public boolean isHostedProgram() {
    return linked instanceof ElfFile elf && ElfLayout.isDefaultLink(this, elf.entry());
  }

  /** Whether it loads the reset vector, at 0xffffc. */
  public boolean hasResetVector() {
    return Segment.anyContains(segments, RESET_VECTOR);
  }

  public synchronized Symbols symbols() {
    if (symbols == null) {
      symbols = linked == null ? Symbols.NONE : linked.symbols();
    }
    return symbols;
  }

  /**
   * The contents of an ELF section such as {@code .debug_line}, unpacked if need be; no bytes if
   * there is none. Throws {@link ImageException} if it is damaged.
   */
  public byte[] sectionBytes(String section) {
    return linked instanceof ElfFile elf ? ElfSections.contents(elf, section) : new byte[0];
  }

  /** The whole file, if its format can hold symbols. The caller must not change it. */
  public Optional<byte[]> fileWithSymbols() {
    return linked == null ? Optional.empty() : Optional.of(linked.bytes());
  }

  Optional<DebugInfoReader> debugInfoReader() {
    return Optional.ofNullable(linked).map(file -> file.debugInfoReader(0));
  }

  static ImageException tooLarge(String name) {
    return new ImageException(name, "it is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
  }

  static void checkSegmentCount(String name, int count) {
    if (count > MAX_SEGMENTS) {
      throw new ImageException(
          name, "more separate address ranges than the limit of " + MAX_SEGMENTS);
    }
  }

  private static String whyUnknown(String name, byte[] content) {
    String lowerCase = name.toLowerCase(Locale.ROOT);
    if (content.length > 0 && (lowerCase.endsWith(".abs") || lowerCase.endsWith(".obj"))) {
      return "this does not start like a file from Softune's linker; load the .mhx file (S-records) that its converter makes";
    }
    if (new String(content, 0, Math.min(content.length, 5), StandardCharsets.US_ASCII)
        .equals("FRSIM")) {
      return "this is not an image; open a snapshot with --restore, and a recording with --replay";
    }
    if (LinkerMapReader.recognizes(new RecordLines(name, content))) {
      return "this is a linker map, which has no bytes to load; pass it with --symbols";
    }
    return content.length == 0
        ? "the file is empty"
        : "unknown format: not ELF, S-record or Intel HEX, nor a Softune .abs file; load raw bytes as FILE@ADDRESS";
  }
}
