package org.frsim.images;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.OptionalInt;

/** Reads the host files that the user names as images or symbol files. */
final class ImageFiles {
  private ImageFiles() {}

  /** A file's name as the user gives it, with the number after its '@' if there is one. */
  record Argument(String file, OptionalInt number) {}

  /** If a file exists whose name has the '@' in it, the whole argument is that name. */
  static Argument parseArgument(String argument, boolean signed) {
    int at = argument.lastIndexOf('@');
    if (at <= 0 || new File(argument).exists()) {
      return new Argument(argument, OptionalInt.empty());
    }
    String file = argument.substring(0, at);
    String number = argument.substring(at + 1);
    boolean negative = signed && number.startsWith("-");
    if (negative || (signed && number.startsWith("+"))) {
      number = number.substring(1);
    }
    if (!new File(file).exists() && !number.matches("\\d\\w*")) {
      throw new ImageException(argument, "no such file");
    }
    int value = parseAddress(argument, number);
    return new Argument(file, OptionalInt.of(negative ? -value : value));
  }

  /** Reads a file or a pipe. It uses java.io, as loading java.nio would slow down start-up. */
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
