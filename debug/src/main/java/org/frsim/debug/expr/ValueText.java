package org.frsim.debug.expr;

import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import org.frsim.debug.DebugException;
import org.frsim.images.Symbols;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Type.Kind;

/** Formats a value as GDB does. Long arrays, long strings and deep structures are cut short. */
public final class ValueText {
  /** The letters that choose a radix or a view, as in {@code print/x}. */
  public static final String FORMATS = "xzduotcaf";

  /** The most elements of one array, and characters of one string. */
  public static final int MAX_ELEMENTS = 200;

  private static final int MAX_CHARACTERS = 16_000;
  private static final int MAX_DEPTH = 12;
  private static final int MIN_REPEATS = 10;

  private final StringBuilder text = new StringBuilder();
  private final Symbols symbols;
  private final char format;
  private int comparisonsLeft = 1 << 16;

  private ValueText(Symbols symbols, char format) {
    this.symbols = symbols;
    this.format = format;
  }

  /** The format is one of {@link #FORMATS}, or a space for the type's default format. */
  public static String of(Value value, Symbols symbols, char format) {
    ValueText writer = new ValueText(symbols, format);
    writer.write(value, 0);
    return writer.text.toString();
  }

  /** Formats a function's argument, with "..." for a structure or an array. */
  public static String brief(Value value, Symbols symbols) {
    return Types.isScalar(value.type()) ? orError(value, symbols, ' ') : "...";
  }

  /** Like {@link #of}, but gives the error as text, so that a list of values can continue. */
  public static String orError(Value value, Symbols symbols, char format) {
    try {
      return of(value, symbols, format);
    } catch (DebugException e) {
      return "<error: " + e.getMessage() + ">";
    }
  }

  /** Escapes one byte for use inside the given quotes. */
  private static String escape(int octet, char quote) {
    if (octet >= 7 && octet <= 13) {
      return "\\" + "abtnvfr".charAt(octet - 7);
    } else if (octet == quote || octet == '\\') {
      return "\\" + (char) octet;
    }
    return octet >= ' ' && octet < 0x7F
        ? String.valueOf((char) octet)
        : String.format("\\%03o", octet);
  }

  private void write(Value value, int depth) {
    if (value.isVoid()) {
      text.append("void");
      return;
    }
    try {
      if (value.place() instanceof Place.Missing missing) {
        text.append('<').append(missing.reason()).append('>');
      } else if (value.place() instanceof Place.OfRegister) {
        writeRegister(value, depth);
      } else if (Types.isScalar(value.type())) {
        text.append(scalar(value));
      } else if (value.kind() == Kind.FUNCTION) {
        text.append(address(value.asAddress()));
      } else if (value.kind() == Kind.ARRAY && value.childCount() == 0) {
        text.append(scalar(value.decayed()));
      } else if (value.kind() == Kind.ARRAY && isText(value)) {
        text.append(string(value, value.childCount()));
      } else if (value.kind() == Kind.COMPLEX && value.address().isPresent()) {
        Type half = Type.base("", Kind.FLOAT, value.type().size() / 2);
        writeChildren(
            Value.inMemory(value.bus(), Type.arrayOf(half, 2), value.address().getAsInt()), depth);
      } else {
        writeChildren(value, depth);
      }
    } catch (DebugException e) {
      if (depth == 0) {
        throw e;
      }
      text.append("<error: ").append(e.getMessage()).append('>');
    }
  }

  private void writeRegister(Value register, int depth) {
    text.append(format == ' ' ? inFormat(register, 'z') : scalar(register));
    if (depth == 0 && format == ' ' && register.childCount() > 0) {
      text.append(' ');
      writeChildren(register, depth);
    }
  }

  private void writeChildren(Value value, int depth) {
    text.append('{');
    for (int i = 0, shown = 0; i < value.childCount(); shown++) {
      if (shown == MAX_ELEMENTS || depth == MAX_DEPTH || text.length() > MAX_CHARACTERS) {
        text.append("...");
        break;
      }
      Map.Entry<String, Value> child = value.child(i);
      boolean named = value.kind() != Kind.ARRAY && !child.getKey().isEmpty();
      text.append(i == 0 ? "" : ", ").append(named ? child.getKey() + " = " : "");
      write(child.getValue(), depth + 1);
      int repeats = value.kind() == Kind.ARRAY ? repeatsFrom(value, i) : 1;
      text.append(repeats >= MIN_REPEATS ? " <repeats " + repeats + " times>" : "");
      i += repeats >= MIN_REPEATS ? repeats : 1;
    }
    text.append('}');
  }

  /** How many elements from this one on are the same number. */
  private int repeatsFrom(Value array, int first) {
    int end = first + 1;
    try {
      long bits = array.element(first).bits();
      while (end < array.childCount()
          && --comparisonsLeft > 0
          && array.element(end).bits() == bits) {
        end++;
      }
    } catch (DebugException notANumber) {
      // The repeats end here. The error is shown when that element is written.
    }
    return end - first;
  }

  private String scalar(Value value) {
    if (format != ' ' && format != 'f') {
      return inFormat(value, format);
    }
    long bits = value.bits();
    return switch (value.kind()) {
      case FLOAT -> real(value);
      case BOOLEAN -> bits == 0 ? "false" : bits == 1 ? "true" : Long.toString(bits);
      case SIGNED_CHAR, UNSIGNED_CHAR -> inFormat(value, 'c');
      case POINTER ->
          address((int) bits) + (bits != 0 && isText(value) ? " " + pointee(value) : "");
      case ENUM ->
          value.type().resolved().enumerators().stream()
              .filter(enumerator -> enumerator.value() == bits)
              .map(Type.Enumerator::name)
              .findFirst()
              .orElse(Long.toString(bits));
      default -> value.type().isSigned() ? Long.toString(bits) : Long.toUnsignedString(bits);
    };
  }

  private String inFormat(Value value, char letter) {
    int spare = 64 - 8 * value.type().size();
    long unsigned = value.asLong() << spare >>> spare;
    return switch (letter) {
      case 'x' -> "0x" + Long.toHexString(unsigned);
      case 'z' -> "0x" + HexFormat.of().toHexDigits(unsigned, 2 * value.type().size());
      case 'o' -> unsigned == 0 ? "0" : "0" + Long.toOctalString(unsigned);
      case 't' -> Long.toBinaryString(unsigned);
      case 'u' -> Long.toUnsignedString(unsigned);
      case 'a' -> address((int) unsigned);
      case 'c' -> value.asLong() + " '" + escape((int) unsigned & 0xFF, '\'') + "'";
      default -> Long.toString(unsigned << spare >> spare);
    };
  }

  private static String real(Value value) {
    double number = value.asDouble();
    String digits =
        value.type().size() == 4 ? Float.toString((float) number) : Double.toString(number);
    boolean plain = Math.abs(number) >= 1e-4 && Math.abs(number) < 1e17;
    return plain
        ? new BigDecimal(digits).stripTrailingZeros().toPlainString()
        : digits
            .replaceFirst("\\.0(?=E|$)", "")
            .toLowerCase(Locale.ROOT)
            .replace("infinity", "inf");
  }

  private String address(int address) {
    return "0x"
        + Integer.toHexString(address)
        + (address == 0 ? "" : symbols.describe(address).map(name -> " <" + name + ">").orElse(""));
  }

  private boolean isText(Value value) {
    return format == ' ' && Types.isCharacter(value.type().resolved().target());
  }

  private static String pointee(Value pointer) {
    try {
      return string(pointer, -1);
    } catch (DebugException e) {
      return "<error: " + e.getMessage() + ">";
    }
  }

  /**
   * With a count of -1 the string ends at a zero byte. Otherwise only trailing zeros are dropped.
   */
  private static String string(Value characters, int count) {
    StringBuilder shown = new StringBuilder();
    int kept = 0;
    int index = 0;
    for (; index != count && index < MAX_ELEMENTS; index++) {
      int octet = (int) characters.element(index).bits() & 0xFF;
      if (octet == 0 && count < 0) {
        break;
      }
      shown.append(escape(octet, '"'));
      kept = octet == 0 ? kept : shown.length();
    }
    return '"'
        + shown.substring(0, kept)
        + (index == MAX_ELEMENTS && index != count ? "\"..." : "\"");
  }
}
