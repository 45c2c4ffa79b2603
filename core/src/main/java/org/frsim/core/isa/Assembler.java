package org.frsim.core.isa;

import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A small assembler, so that tests can run code with no cross compiler. It reads the disassembler's
 * syntax, with statements on lines or between semicolons. Numbers may be decimal or hexadecimal,
 * with or without {@code #}. A label ({@code name:}) may stand in branches, {@code ldi:20}, {@code
 * ldi:32}, {@code .word} and {@code .half}.
 */
public final class Assembler {
  private static final Pattern LABEL = Pattern.compile("([A-Za-z_]\\w*):(?:\\s+|$)");
  private static final Pattern NUMBER = Pattern.compile("(?<!\\w)#?(-?(?:0x\\p{XDigit}+|\\d+))");
  private static final Map<String, Integer> WORD_OF_TEXT = indexByText();

  private final Map<String, Integer> labels = new HashMap<>();
  private final ByteArrayOutputStream code = new ByteArrayOutputStream();
  private final int origin;
  private boolean labelsKnown;

  /** Assembled code and the addresses of its labels. */
  public static final class Program {
    private final byte[] bytes;
    private final Map<String, Integer> labels;

    private Program(byte[] bytes, Map<String, Integer> labels) {
      this.bytes = bytes;
      this.labels = labels;
    }

    public byte[] bytes() {
      return bytes.clone();
    }

    public int address(String label) {
      return Objects.requireNonNull(labels.get(label), label);
    }
  }

  private Assembler(int origin) {
    this.origin = origin;
  }

  public static Program assemble(int origin, String source) {
    Assembler assembler = new Assembler(origin);
    assembler.pass(source);
    assembler.labelsKnown = true;
    assembler.pass(source);
    return new Program(assembler.code.toByteArray(), assembler.labels);
  }

  private void pass(String source) {
    code.reset();
    for (String line : source.split("[;\n]", -1)) {
      String statement = line.strip();
      for (Matcher m = LABEL.matcher(statement); m.lookingAt(); m = LABEL.matcher(statement)) {
        labels.put(m.group(1), origin + code.size());
        statement = statement.substring(m.end());
      }
      if (!statement.isEmpty()) {
        String[] parts = statement.split("\\s+", 2);
        statement(parts[0], parts.length > 1 ? parts[1].replace(" ", "") : "");
      }
    }
  }

  private void statement(String mnemonic, String operands) {
    if (mnemonic.equals(".word") || mnemonic.equals(".half")) {
      emit(value(operands), mnemonic.equals(".word") ? 4 : 2);
    } else if (mnemonic.equals("ldi:32") || mnemonic.equals("ldi:20")) {
      int comma = operands.indexOf(',');
      int constant = value(operands.substring(0, comma));
      boolean full = mnemonic.equals("ldi:32");
      emit(word(mnemonic, (full ? 0 : constant & ~0xFFFF) + operands.substring(comma)), 2);
      emit(constant, full ? 4 : 2);
    } else if (mnemonic.matches("b[a-z]{1,2}(:d)?|call(:d)?") && !operands.startsWith("@")) {
      int distance = labelsKnown ? value(operands) - origin - code.size() : 0;
      emit(word(mnemonic, Integer.toString(distance)), 2);
    } else {
      emit(word(mnemonic, operands), 2);
    }
  }

  private int value(String text) {
    if (NUMBER.matcher(text).matches()) {
      return Long.decode(text.replace("#", "")).intValue();
    }
    return labelsKnown ? Objects.requireNonNull(labels.get(text), "no label " + text) : 0;
  }

  private void emit(int value, int bytes) {
    for (int shift = 8 * (bytes - 1); shift >= 0; shift -= 8) {
      code.write(value >>> shift);
    }
  }

  private static int word(String mnemonic, String operands) {
    Integer word = WORD_OF_TEXT.get(key(mnemonic, operands));
    if (word == null) {
      throw new IllegalArgumentException("no such instruction: " + mnemonic + " " + operands);
    }
    return word;
  }

  private static String key(String mnemonic, String operands) {
    return mnemonic
        + " "
        + NUMBER
            .matcher(operands)
            .replaceAll(n -> Integer.toString(Long.decode(n.group(1)).intValue()));
  }

  private static Map<String, Integer> indexByText() {
    Map<String, Integer> index = new HashMap<>();
    for (int word = 0; word < 1 << 16; word++) {
      int first = word;
      String[] parts = Disassembler.at(0, address -> address == 0 ? first : 0).text().split(" ", 2);
      index.putIfAbsent(key(parts[0], parts.length > 1 ? parts[1] : ""), word);
    }
    return index;
  }
}
