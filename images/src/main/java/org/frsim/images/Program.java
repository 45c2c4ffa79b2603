package org.frsim.images;

import java.util.ArrayList;
import java.util.List;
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
    long total = 0;
    for (String argument : arguments) {
      Image image = Image.read(argument);
      for (Segment segment : image.segments()) {
        total += segment.bytes().length;
      }
      if (total > Image.MAX_BYTES) {
        throw Image.tooLarge(image.name() + " with the images before it");
      }
      images.add(image);
    }
    return new Program(images);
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
