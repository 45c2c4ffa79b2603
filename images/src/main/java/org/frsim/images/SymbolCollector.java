package org.frsim.images;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.TreeSet;

/**
 * Gathers one file's symbols, demangles their names, and works out the sizes that are not given.
 */
final class SymbolCollector {
  static final int MAX_SYMBOLS = 500_000;
  private static final int MAX_NAME_CHARACTERS = 32 << 20;

  private final List<Symbol> symbols = new ArrayList<>();
  private final BitSet unsized = new BitSet();

  /** The unsigned start address of each symbol that covers any bytes. */
  private final TreeSet<Long> starts = new TreeSet<>();

  private int characters;

  /** Whether a limit has been reached, so that further symbols are left out. */
  boolean isFull() {
    return symbols.size() >= MAX_SYMBOLS || characters >= MAX_NAME_CHARACTERS;
  }

  void add(Symbol symbol) {
    if (isFull() || symbol.name().isEmpty()) {
      return;
    }
    String name =
        symbol.name().startsWith("_Z") ? Demangler.demangle(symbol.name()) : symbol.name();
    characters += Math.max(name.length(), symbol.name().length());
    symbols.add(
        new Symbol(
            name, symbol.address(), symbol.size(), symbol.kind(), symbol.global(), symbol.alias()));
    if (symbol.size() != 0) {
      starts.add(Integer.toUnsignedLong(symbol.address()));
    }
  }

  /** Adds a symbol that ends where the next one starts. Its size is the most that it can have. */
  void addUnsized(Symbol symbol) {
    int index = symbols.size();
    add(symbol);
    unsized.set(index, symbols.size());
  }

  boolean hasSymbolAt(int address) {
    return starts.contains(Integer.toUnsignedLong(address));
  }

  boolean isEmpty() {
    return symbols.isEmpty();
  }

  Symbols toSymbols() {
    for (int i = unsized.nextSetBit(0); i >= 0; i = unsized.nextSetBit(i + 1)) {
      Symbol symbol = symbols.get(i);
      long start = Integer.toUnsignedLong(symbol.address());
      Long next = starts.higher(start);
      if (next != null && next - start < symbol.size()) {
        symbols.set(i, symbol.at(symbol.address(), (int) (next - start)));
      }
    }
    return new Symbols(symbols);
  }
}
