package org.frsim.debug.code;

import java.util.function.BiConsumer;

/** Finds C strings: printable ASCII that ends with a zero byte. */
public final class Strings {
  private static final int MIN_LENGTH = 4;
  private static final int MAX_LENGTH = 1 << 16;

  private Strings() {}

  /** The length of the string at the address, without its zero byte, or 0 if there is none. */
  public static int lengthAt(CodeMemory memory, int address) {
    int length = textLength(memory, address);
    return isEnd(memory, address + length) ? length : 0;
  }

  /** Reports each string of four characters or more that lies outside the code, with its text. */
  public static void findIn(CodeMap map, BiConsumer<Integer, String> found) {
    ImageMemory memory = map.memory();
    for (ImageMemory.Region region : memory.regions()) {
      for (int offset = 0; offset < region.size(); offset++) {
        int address = region.address() + offset;
        int length = map.isCode(address) ? 0 : textLength(memory, address);
        if (length > 0 && isInCodePointer(map, address)) {
          length = 0;
        }
        if (length >= MIN_LENGTH && (length == MAX_LENGTH || isEnd(memory, address + length))) {
          found.accept(address, quoted(memory, address, length));
        }
        offset += length == MAX_LENGTH ? length - 1 : length;
      }
    }
  }

  /** The text as a C literal. */
  public static String quoted(CodeMemory memory, int address, int length) {
    StringBuilder text = new StringBuilder("\"");
    for (int i = 0; i < length; i++) {
      char character = (char) memory.peek(address + i, 1);
      switch (character) {
        case '\n' -> text.append("\\n");
        case '\r' -> text.append("\\r");
        case '\t' -> text.append("\\t");
        case '\033' -> text.append("\\033");
        case '"', '\\' -> text.append('\\').append(character);
        default -> text.append(character);
      }
    }
    return text.append('"').toString();
  }

  /** How many characters there are from the address on, whatever ends them. */
  static int textLength(CodeMemory memory, int address) {
    int length = 0;
    while (length < MAX_LENGTH && isText(memory.peek(address + length, 1))) {
      length++;
    }
    return length;
  }

  /** The low bytes of a code address may be printable, and a string may follow them. */
  static boolean isInCodePointer(CodeMap map, int address) {
    return map.memory().peek(address & -4, 1) < ' '
        && map.isInFunction(map.memory().peek(address & -4, 4));
  }

  private static boolean isEnd(CodeMemory memory, int address) {
    return memory.peek(address, 1) == 0 && memory.contains(address);
  }

  private static boolean isText(int character) {
    return (character >= ' ' && character <= '~') || "\n\r\t\033".indexOf(character) >= 0;
  }
}
