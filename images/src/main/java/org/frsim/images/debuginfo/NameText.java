package org.frsim.images.debuginfo;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Reads the names in an image, which are untrusted and end up on terminals and in reports. */
public final class NameText {
  /** Longer names are cut, so that many references to one long string cost little. */
  public static final int MAX_BYTES = 1024;

  private NameText() {}

  /** The text from {@code start} to a zero byte or {@code end}, with '?' for control characters. */
  public static String at(byte[] bytes, int start, int end) {
    int stop = start;
    while (stop < end && stop - start < MAX_BYTES && bytes[stop] != 0) {
      stop++;
    }
    return printable(new String(bytes, start, stop - start, UTF_8));
  }

  /** Cuts a name to the limit, and replaces its control characters with '?'. */
  public static String printable(String name) {
    char[] text = name.substring(0, Math.min(name.length(), MAX_BYTES)).toCharArray();
    for (int i = 0; i < text.length; i++) {
      if (Character.isISOControl(text[i])) {
        text[i] = '?';
      }
    }
    return new String(text);
  }
}
