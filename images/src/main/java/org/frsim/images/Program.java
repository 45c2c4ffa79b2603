package org.frsim.images;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The images that are loaded together, such as a boot loader, an application and its data. */
public final class Program {
  /** No images, as for a run that starts from a snapshot. */
  public static final Program NONE = new Program(List.of());

  private final List<Image> images;
  private final List<Segment> segments;
  private @Nullable Symbols symbols;

  /** Throws {@link ImageException} if the images overlap. */
  public Program(List<Image> images) {
    this.images = List.copyOf(images);
    List<Segment> all = new ArrayList<>();
    for (Image image : images) {
      all.addAll(image.segments());
    }
    segments = Segment.sortedApart(all);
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

  /** What to load, in address order. */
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

  /** Whether there is a stock program, and no other image that would boot the chip. */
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

  public synchronized Symbols symbols() {
    if (symbols == null) {
      symbols =
          images.size() == 1
              ? images.get(0).symbols()
              : new Symbols(
                  images.stream().flatMap(image -> image.symbols().all().stream()).toList());
    }
    return symbols;
  }
}
