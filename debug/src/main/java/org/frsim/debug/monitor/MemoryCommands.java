package org.frsim.debug.monitor;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.core.bus.Bus;
import org.frsim.debug.DebugException;
import org.frsim.debug.expr.Types;
import org.frsim.debug.expr.Value;
import org.frsim.debug.expr.ValueText;
import org.frsim.images.Symbol;
import org.frsim.images.debuginfo.Type;

/** The commands that show memory and code. */
final class MemoryCommands {
  private static final int MAX_UNITS = 1 << 16;
  private static final int INSTRUCTIONS_WITHOUT_SYMBOL = 32;
  private static final Pattern FORMAT = Pattern.compile("/(\\d{0,9})([a-z]*)\\s*");

  private final View view;

  // The defaults for the next x command.
  private int nextAddress;
  private int unitCount = 1;
  private int unitSize = 4;
  private char unitFormat = 'x';

  MemoryCommands(View view) {
    this.view = view;
  }

  void addTo(CommandTable commands) {
    commands.add(
        "x",
        "[/NFU] ADDRESS",
        "Show N units of memory; F may also be s or i, U is b h w or g.",
        this::examine);
    commands.add(
        "disassemble disas",
        "[START[,END|,+N]]",
        "Show a function or a range as instructions.",
        this::disassemble);
  }

  private void examine(String argument) {
    Matcher format = FORMAT.matcher(argument);
    boolean formatted = format.lookingAt();
    String expression = formatted ? argument.substring(format.end()) : argument;
    if (!expression.isEmpty()) {
      Value value = view.evaluate(expression);
      boolean whole = !Types.isScalar(value.type()) && value.address().isPresent();
      nextAddress = whole ? value.address().getAsInt() : value.asAddress();
      unitCount = 1;
    }
    if (formatted) {
      takeFormat(format.group(1), format.group(2));
    }
    int perRow = unitFormat == 'i' || unitFormat == 's' ? 1 : unitSize < 4 ? 8 : 16 / unitSize;
    for (int done = 0; done < unitCount; done += perRow) {
      if (unitFormat == 'i') {
        nextAddress = view.showInstruction(nextAddress);
      } else {
        showRow(Math.min(perRow, unitCount - done));
      }
    }
  }

  private void takeFormat(String count, String letters) {
    if (!letters.matches("[bhwgsi" + ValueText.FORMATS + "]*")) {
      throw new DebugException("Undefined output format \"" + letters + "\".");
    } else if (!count.isEmpty() && Integer.parseInt(count) > MAX_UNITS) {
      throw new DebugException("At most " + MAX_UNITS + " units can be shown at once.");
    }
    unitCount = count.isEmpty() ? 1 : Integer.parseInt(count);
    unitSize = letters.contains("c") ? 1 : letters.contains("a") ? 4 : unitSize;
    for (int i = 0; i < letters.length(); i++) {
      char letter = letters.charAt(i);
      int size = "bhwg".indexOf(letter);
      unitSize = size >= 0 ? 1 << size : unitSize;
      unitFormat = size >= 0 ? unitFormat : letter;
    }
  }

  private void showRow(int units) {
    Bus bus = view.debugger.machine().bus();
    StringBuilder row = new StringBuilder(view.inspector().describe(nextAddress)).append(':');
    if (unitFormat == 's') {
      view.inspector().requireMapped(nextAddress, 1);
      int length = 0;
      while (length < ValueText.MAX_ELEMENTS && bus.peek(nextAddress + length, 1) != 0) {
        length++;
      }
      row.append('\t')
          .append(
              view.text(
                  Value.inMemory(bus, Type.arrayOf(Types.CHAR, Math.max(1, length)), nextAddress),
                  ' '));
      nextAddress += length + (length < ValueText.MAX_ELEMENTS ? 1 : 0);
    }
    boolean real = unitFormat == 'f' && unitSize >= 4;
    Type type = real ? Type.base("", Type.Kind.FLOAT, unitSize) : Types.unsignedOfSize(unitSize);
    for (int i = 0; i < units && unitFormat != 's'; i++) {
      row.append('\t')
          .append(
              view.text(
                  Value.inMemory(bus, type, nextAddress), unitFormat == 'x' ? 'z' : unitFormat));
      nextAddress += unitSize;
    }
    view.say(row.toString());
  }

  private void disassemble(String argument) {
    String[] range = argument.replaceFirst("^/[mrs]+\\s*", "").split(",", 2);
    int start = range[0].isEmpty() ? view.frame().pc() : view.evaluate(range[0]).asAddress();
    Optional<Symbol> function = view.inspector().symbols().containing(start).filter(Symbol::isCode);
    long length = 2L * INSTRUCTIONS_WITHOUT_SYMBOL;
    if (range.length == 2) {
      String end = range[1].strip();
      int last = view.evaluate(end).asAddress();
      length =
          Integer.toUnsignedLong(last) - (end.startsWith("+") ? 0 : Integer.toUnsignedLong(start));
    } else if (function.isPresent()) {
      view.say("Dump of assembler code for function " + function.get().name() + ":");
      start = function.get().address();
      length = function.get().size();
    }
    for (int address = start & ~1; address - start < Math.min(length, 2L * MAX_UNITS); ) {
      address = view.showInstruction(address);
    }
  }
}
