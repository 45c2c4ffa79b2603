package org.frsim.images;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.DebugInfoReader;
import org.frsim.images.debuginfo.SourceFinder;
import org.jspecify.annotations.Nullable;

/**
 * The images that are loaded together, such as a boot loader, an application and its data, with the
 * files that name their addresses. It is immutable.
 */
public final class Program {
  /** No images, as for a run that starts from a snapshot. */
  public static final Program NONE = new Program(List.of());

  private final List<Image> images;
  private final List<Segment> segments;
  private final List<SymbolFile> symbolFiles;
  private final List<Path> sourceDirectories;
  private @Nullable Symbols symbols;
  private @Nullable DebugInfo debugInfo;

  /** Throws {@link ImageException} if the images overlap. */
  public Program(List<Image> images) {
    this(images, List.of(), List.of());
  }

  private Program(List<Image> images, List<SymbolFile> symbolFiles, List<Path> sourceDirectories) {
    this.symbolFiles = symbolFiles;
    this.sourceDirectories = sourceDirectories;
    this.images = List.copyOf(images);
    List<Segment> all = new ArrayList<>();
    for (Image image : images) {
      all.addAll(image.segments());
    }
    segments = Segment.sortedWithoutOverlap(all);
  }

  /** Reads each argument with {@link Image#read}. */
  public static Program read(List<String> arguments) {
    List<Image> images = new ArrayList<>();
    for (String argument : arguments) {
      addWithinLimit(images, Image.read(argument));
    }
    return new Program(images);
  }

  /** Refuses an image that would make those of one program too large together. */
  public static void addWithinLimit(List<Image> images, Image image) {
    long total = size(image);
    for (Image earlier : images) {
      total += size(earlier);
    }
    if (total > Image.MAX_BYTES) {
      throw Image.tooLarge(image.name() + " with the images before it");
    }
    images.add(image);
  }

  private static long size(Image image) {
    long size = 0;
    for (Segment segment : image.segments()) {
      size += segment.bytes().length;
    }
    return size;
  }

  public List<Image> images() {
    return images;
  }

  /** The bytes to load, in address order. */
  public List<Segment> segments() {
    return segments;
  }

  /** The entry address of the first image that has one. */
  public OptionalInt entry() {
    for (Image image : images) {
      if (image.entry().isPresent()) {
        return image.entry();
      }
    }
    return OptionalInt.empty();
  }

  /** The chip that the first image to name one was built for, such as {@code MB91F465X}. */
  public Optional<String> chip() {
    for (Image image : images) {
      if (image.chip().isPresent()) {
        return image.chip();
      }
    }
    return Optional.empty();
  }

  /**
   * Whether one image is a hosted program, and no other has a reset vector to boot the chip from.
   */
  public boolean isHosted() {
    boolean hosted = false;
    for (Image image : images) {
      if (image.isHostedProgram()) {
        hosted = true;
      } else if (image.hasResetVector()) {
        return false;
      }
    }
    return hosted;
  }

  /** The same program with more names. */
  public Program withSymbols(List<SymbolFile> files) {
    List<SymbolFile> all = new ArrayList<>(symbolFiles);
    all.addAll(files);
    return files.isEmpty() ? this : new Program(images, all, sourceDirectories);
  }

  /** The same program, whose source files are also searched for under these directories. */
  public Program withSourceDirectories(List<Path> directories) {
    List<Path> all = new ArrayList<>(sourceDirectories);
    all.addAll(directories);
    return directories.isEmpty() ? this : new Program(images, symbolFiles, all);
  }

  public List<SymbolFile> symbolFiles() {
    return List.copyOf(symbolFiles);
  }

  public List<Path> sourceDirectories() {
    return List.copyOf(sourceDirectories);
  }

  /** What was skipped in reading the files, each with its place and cause. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (Image image : images) {
      warnings.addAll(image.warnings());
    }
    for (SymbolFile file : symbolFiles) {
      warnings.addAll(file.warnings());
    }
    return warnings;
  }

  public synchronized Symbols symbols() {
    if (symbols == null) {
      List<Symbols> parts = new ArrayList<>();
      for (Image image : images) {
        parts.add(image.symbols());
      }
      for (SymbolFile file : symbolFiles) {
        parts.add(file.symbols());
      }
      symbols = Symbols.merge(parts);
    }
    return symbols;
  }

  public synchronized DebugInfo debugInfo() {
    if (debugInfo == null) {
      List<DebugInfoReader> readers = new ArrayList<>();
      images.forEach(image -> image.debugInfoReader().ifPresent(readers::add));
      symbolFiles.forEach(file -> file.debugInfoReader().ifPresent(readers::add));
      debugInfo = new DebugInfo(readers, new SourceFinder(sourceDirectories));
    }
    return debugInfo;
  }
}
