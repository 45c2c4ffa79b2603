package org.frsim.images;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** Gets images from the host's files. */
final class ImageFiles {
  private ImageFiles() {}

  /** A file whose own name has an '@' in it wins over the reading as FILE@ADDRESS. */
  static Image readArgument(String argument) {
    int at = argument.lastIndexOf('@');
    if (at <= 0 || new File(argument).exists()) {
      return Image.parse(argument, bytesOf(argument));
    }
    String file = argument.substring(0, at);
    String address = argument.substring(at + 1);
    if (!new File(file).exists() && !address.matches("\\d\\w*")) {
      throw new ImageException(argument, "no such file");
    }
    return Image.raw(file, bytesOf(file), parseAddress(argument, address));
  }

  /** Uses java.io, which the JVM has loaded already; it reads pipes too. */
  static byte[] bytesOf(String name) {
    File file = new File(name);
    if (!file.exists()) {
      throw new ImageException(name, "no such file");
    }
    if (file.isDirectory()) {
      throw new ImageException(name, "this is a directory, not an image");
    }
    if (file.length() > Image.MAX_BYTES) {
      throw Image.tooLarge(name);
    }
    try (InputStream in = new FileInputStream(file)) {
      byte[] bytes = new byte[(int) file.length()];
      int length = in.readNBytes(bytes, 0, bytes.length);
      for (int next = in.read(); next >= 0; next = in.read()) {
        if (length == Image.MAX_BYTES) {
          throw Image.tooLarge(name);
        }
        bytes = Arrays.copyOf(bytes, Math.min(Image.MAX_BYTES, 2 * length + 4096));
        bytes[length++] = (byte) next;
        length += in.readNBytes(bytes, length, bytes.length - length);
      }
      return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
    } catch (IOException e) {
      throw new ImageException(
          name, "cannot read it: " + (file.canRead() ? e.getMessage() : "permission denied"));
    }
  }

  private static int parseAddress(String argument, String text) {
    boolean hex = text.regionMatches(true, 0, "0x", 0, 2);
    try {
      // A leading zero is more likely hexadecimal without its 0x than decimal.
      if (hex || text.length() == 1 || !text.startsWith("0")) {
        return Integer.parseUnsignedInt(hex ? text.substring(2) : text, hex ? 16 : 10);
      }
    } catch (NumberFormatException e) {
      throw badAddress(argument, text);
    }
    throw badAddress(argument, text);
  }

  private static ImageException badAddress(String argument, String text) {
    return new ImageException(
        argument,
        "'" + text + "' is not a 32-bit address; write it like 0x000c0000, or in decimal");
  }
}
