package org.frsim.emulation.probe;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the search adds to a base board. It is immutable, and each change gives a copy. */
final class BoardGuess {
  static final BoardGuess NOTHING = new BoardGuess();

  private static final int MAX_COUNT = 256;

  /** A RAM from one address up to another. */
  record Ram(long start, long end, String evidence) {}

  private final NavigableMap<Long, Ram> rams = new TreeMap<>();
  private final NavigableMap<Integer, StubGuess> stubs = new TreeMap<>(Integer::compareUnsigned);

  /** The evidence for each periodic interrupt, by vector. */
  private final NavigableMap<Integer, String> interrupts = new TreeMap<>();

  private BoardGuess() {}

  /** It takes the place of stubs, and of a RAM that starts at the same address. */
  BoardGuess with(Ram ram) {
    BoardGuess copy = copy();
    copy.rams.put(ram.start, ram);
    copy.stubs.subMap((int) ram.start, true, (int) (ram.end - 1), true).clear();
    return copy;
  }

  /** Each takes the place of the stubs that it covers. */
  BoardGuess with(Collection<StubGuess> added) {
    BoardGuess copy = copy();
    for (StubGuess stub : added) {
      copy.stubs.subMap(stub.address, true, stub.address + stub.size - 1, true).clear();
      copy.stubs.put(stub.address, stub);
    }
    return copy;
  }

  BoardGuess withInterrupt(int vector, String evidence) {
    BoardGuess copy = copy();
    copy.interrupts.put(vector, evidence);
    return copy;
  }

  boolean hasInterrupt(int vector) {
    return interrupts.containsKey(vector);
  }

  @Nullable Ram ramEndingAt(long address) {
    Map.Entry<Long, Ram> below = rams.lowerEntry(address);
    return below != null && below.getValue().end == address ? below.getValue() : null;
  }

  @Nullable StubGuess stubHolding(int address) {
    Map.Entry<Integer, StubGuess> below = stubs.floorEntry(address);
    return below != null && Integer.toUnsignedLong(address - below.getKey()) < below.getValue().size
        ? below.getValue()
        : null;
  }

  /** The stub that holds all of an access. If it is new, it has absorbed any narrower ones. */
  StubGuess stubFor(int address, int size) {
    StubGuess stub = stubHolding(address);
    if (stub != null && stub.size >= size) {
      return stub;
    }
    stub = new StubGuess(address, size);
    for (StubGuess part : stubs.subMap(address, true, address + size - 1, true).values()) {
      stub = stub.absorbing(part);
    }
    return stub;
  }

  int complexity() {
    return stubs.values().stream().mapToInt(StubGuess::complexity).sum() + 3 * interrupts.size();
  }

  /** The sections of a board file. Without comments, equal boards have equal text. */
  String toYaml(boolean commented) {
    List<String> lines = new ArrayList<>();
    if (!rams.isEmpty()) {
      lines.add("memories:");
    }
    for (Ram ram : rams.values()) {
      lines.add(comment(ram.evidence));
      lines.add(
          String.format(
              "  ram-%08x: {type: ram, address: 0x%08x, size: %d KiB}",
              ram.start, ram.start, (ram.end - ram.start) >> 10));
    }
    if (!stubs.isEmpty() || !interrupts.isEmpty()) {
      lines.add("registers:");
    }
    for (StubGuess stub : stubs.values()) {
      if (!stub.isPlain()) {
        stub.evidence().forEach(why -> lines.add(comment(why)));
        lines.add("  " + stub.name + ": " + stub.toYaml(1));
      }
    }
    interrupts.forEach(
        (vector, why) -> {
          lines.add(comment(why));
          lines.add("  irq-" + vector + ": {interrupt: {vector: " + vector + ", period: 1ms}}");
        });
    addPlainStubs(lines);
    return lines.stream()
        .filter(line -> commented || !line.startsWith("  #"))
        .map(line -> line + "\n")
        .collect(Collectors.joining());
  }

  private void addPlainStubs(List<String> lines) {
    List<StubGuess> plain = stubs.values().stream().filter(StubGuess::isPlain).toList();
    if (!plain.isEmpty()) {
      lines.add(comment("The firmware uses these too. They only keep what is written."));
    }
    for (int i = 0; i < plain.size(); ) {
      StubGuess first = plain.get(i);
      int count = 1;
      while (count < MAX_COUNT
          && i + count < plain.size()
          && plain.get(i + count).size == first.size
          && plain.get(i + count).address == first.address + count * first.size) {
        count++;
      }
      lines.add("  " + first.name + ": " + first.toYaml(count));
      i += count;
    }
  }

  private static String comment(String text) {
    return "  # " + oneLine(text);
  }

  /** Names and text from the firmware must not end a comment. */
  static String oneLine(String text) {
    return text.replaceAll("[^ -~]", "?");
  }

  private BoardGuess copy() {
    BoardGuess copy = new BoardGuess();
    copy.rams.putAll(rams);
    copy.stubs.putAll(stubs);
    copy.interrupts.putAll(interrupts);
    return copy;
  }
}
