package org.frsim.images;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Finds addresses by name and names by address. Immutable. */
public final class Symbols {
  public static final Symbols NONE = new Symbols(List.of());

  private final List<Symbol> all;
  private final Map<String, Symbol> byName = new HashMap<>();
  private final TreeMap<Long, Symbol> byAddress = new TreeMap<>();

  public Symbols(Collection<Symbol> symbols) {
    List<Symbol> sorted = new ArrayList<>(symbols);
    sorted.sort(new ByAddressThenMerit());
    all = List.copyOf(sorted);
    Symbol last = null;
    for (Symbol symbol : all) {
      Symbol rival = byName.get(symbol.name());
      if (rival == null || (symbol.global() && !rival.global())) {
        byName.put(symbol.name(), symbol);
      }
      // Aliases, and labels within a function, do not rename it.
      if (symbol.size() != 0 && (last == null || !last.contains(symbol.address()))) {
        byAddress.put(Integer.toUnsignedLong(symbol.address()), symbol);
        last = symbol;
      }
    }
  }

  /** In address order. */
  public List<Symbol> all() {
    return all;
  }

  /** A global symbol wins over file-local ones of the same name. */
  public Optional<Symbol> named(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** The function, object or label that the address lies in. */
  public Optional<Symbol> containing(int address) {
    Map.Entry<Long, Symbol> below = byAddress.floorEntry(Integer.toUnsignedLong(address));
    return below != null && below.getValue().contains(address)
        ? Optional.of(below.getValue())
        : Optional.empty();
  }

  /** Such as {@code main} or {@code main+0x12}. */
  public Optional<String> describe(int address) {
    return containing(address)
        .map(
            symbol ->
                symbol.address() == address
                    ? symbol.name()
                    : symbol.name() + "+0x" + Integer.toHexString(address - symbol.address()));
  }

  private static final class ByAddressThenMerit implements Comparator<Symbol> {
    @Override
    public int compare(Symbol a, Symbol b) {
      int order = Integer.compareUnsigned(a.address(), b.address());
      if (order == 0) {
        order = a.kind().compareTo(b.kind());
      }
      return order != 0 ? order : Boolean.compare(b.global(), a.global());
    }
  }
}
