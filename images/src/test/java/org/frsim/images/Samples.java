package org.frsim.images;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.List;

/** The images that the {@code build} script among the test resources makes from sample.c. */
public final class Samples {
  private Samples() {}

  public static byte[] bytes(String name) {
    try (InputStream in = Samples.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Image image(String name) {
    return Image.parse(name, bytes(name));
  }

  /** Each segment as {@code address:bytes} in hexadecimal. */
  static List<String> layout(Image image) {
    return image.segments().stream()
        .map(
            part ->
                Integer.toHexString(part.address()) + ":" + HexFormat.of().formatHex(part.bytes()))
        .toList();
  }
}
