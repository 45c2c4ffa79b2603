package org.frsim.debug;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.frsim.core.isa.Reg;
import org.frsim.debug.expr.Value;
import org.frsim.debug.expr.ValueText;
import org.frsim.images.debuginfo.Type;

/**
 * A memory address that the user has typed, in a looser syntax than a C expression.
 *
 * @param meaning how the text was understood, such as "What data points to"
 */
public record MemoryLocation(int address, String meaning) {
  private static final Pattern PRINTED_ADDRESS = Pattern.compile("\\p{XDigit}{8}");
  private static final Pattern NAME = Pattern.compile("[A-Za-z_$][\\w$]*");
  private static final Pattern NAME_AND_OFFSET =
      Pattern.compile("<?([A-Za-z_$][\\w$.]*)\\s*([-+])\\s*(0[xX]\\p{XDigit}{1,8}|\\d{1,9})>?");

  /**
   * Accepts eight hex digits, a register's name, {@code name+bytes} and any C expression. A pointer
   * stands for its target, a variable for its own bytes, and any other number for that address.
   */
  public static MemoryLocation of(String text, Inspector inspector, StackFrame frame) {
    String place = text.strip();
    Matcher sum = NAME_AND_OFFSET.matcher(place);
    if (sum.matches()) {
      MemoryLocation base = of(sum.group(1), inspector, frame);
      String digits = sum.group(3).toLowerCase(Locale.ROOT);
      int bytes =
          digits.startsWith("0x")
              ? Integer.parseUnsignedInt(digits.substring(2), 16)
              : Integer.parseInt(digits);
      boolean plus = sum.group(2).equals("+");
      return new MemoryLocation(
          plus ? base.address + bytes : base.address - bytes,
          base.meaning
              + (plus ? ", plus " : ", minus ")
              + Integer.toUnsignedString(bytes)
              + " bytes");
    }
    boolean isVariable = inspector.debugInfo().variable(place, frame.scope()).isPresent();
    if (!isVariable && inspector.symbols().named(place).isEmpty()) {
      if (PRINTED_ADDRESS.matcher(place).matches()) {
        return new MemoryLocation(Integer.parseUnsignedInt(place, 16), "Memory");
      }
      Optional<String> register = registerNamed(place);
      if (register.isPresent()) {
        return new MemoryLocation(
            inspector.evaluate("$" + register.get(), frame).asAddress(),
            "What " + register.get().toUpperCase(Locale.ROOT) + " points to");
      }
    }
    Value value = evaluate(place, inspector, frame);
    if (value.type().resolved().kind() == Type.Kind.POINTER) {
      return new MemoryLocation(value.asAddress(), "What " + place + " points to");
    } else if (value.address().isPresent()) {
      boolean isCode = value.type().resolved().kind() == Type.Kind.FUNCTION;
      return new MemoryLocation(
          value.address().getAsInt(),
          isCode ? "The code of " + place : "The bytes of " + place + " (" + value.type() + ")");
    } else if (isVariable) {
      throw new DebugException(
          place
              + " is not in memory here. Its value is "
              + ValueText.orError(value, inspector.symbols(), ' ')
              + ".");
    }
    return new MemoryLocation(value.asAddress(), "Memory");
  }

  /** A symbol such as GCC's {@code previous.0} is not a C expression. */
  private static Value evaluate(String place, Inspector inspector, StackFrame frame) {
    return !NAME.matcher(place).matches() && inspector.symbols().named(place).isPresent()
        ? new FrameNames(inspector, frame).valueOf(place)
        : inspector.evaluate(place, frame);
  }

  private static Optional<String> registerNamed(String text) {
    String name = text.replaceFirst("^\\$", "").toLowerCase(Locale.ROOT);
    boolean known =
        List.of("ac", "fp", "sp").contains(name)
            || IntStream.range(0, Reg.COUNT).mapToObj(Reg::name).anyMatch(name::equals);
    return known ? Optional.of(name) : Optional.empty();
  }
}
