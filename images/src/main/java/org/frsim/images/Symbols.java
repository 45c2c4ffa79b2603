package org.frsim.images;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.frsim.images.debuginfo.QualifiedNames;

/** Finds addresses by name and names by address. Immutable. */
public final class Symbols {
  public static final Symbols NONE = new Symbols(List.of());

  private final List<Symbol> all;
  private final Map<String, Symbol> byName = new HashMap<>();
  private final Map<String, Symbol> byAlias = new HashMap<>();
  private final TreeMap<Long, Symbol> byAddress = new TreeMap<>();

  public Symbols(Collection<Symbol> symbols) {
    List<Symbol> sorted = new ArrayList<>(symbols);
    sorted.sort(new ByAddressThenKind());
    all = List.copyOf(sorted);
    Symbol last = null;
    for (Symbol symbol : all) {
      index(byName, symbol.name(), symbol);
      if (!symbol.alias().equals(symbol.name())) {
        index(byAlias, symbol.alias(), symbol);
      }
      if (symbol.name().indexOf('(') > 0) {
        index(byAlias, QualifiedNames.withoutParameters(symbol.name()), symbol);
      }
      if (symbol.size() != 0 && (last == null || !hides(last, symbol))) {
        byAddress.put(Integer.toUnsignedLong(symbol.address()), symbol);
        last = symbol;
      }
    }
  }

  private static void index(Map<String, Symbol> index, String name, Symbol symbol) {
    Symbol other = index.get(name);
    if (other == null || (symbol.global() && !other.global())) {
      index.put(name, symbol);
    }
  }

  /**
   * Whether a symbol keeps its addresses although another starts among them. Labels inside a
   * function do not rename it. A label's size is only a guess, so it gives way to a better symbol.
   */
  private static boolean hides(Symbol outer, Symbol inner) {
    boolean better = !inner.isLabel() || (inner.global() && !outer.global());
    return outer.contains(inner.address())
        && !(outer.isLabel() && better && inner.address() != outer.address());
  }

  /** Joins the symbols of several files. Of two with one name and address, the better is kept. */
  static Symbols merge(List<Symbols> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    List<Symbol> merged = new ArrayList<>();
    parts.forEach(part -> merged.addAll(part.all));
    merged.sort(new ByAddressThenKind());
    Set<String> seen = new HashSet<>();
    merged.removeIf(symbol -> !seen.add(symbol.address() + " " + symbol.name()));
    return new Symbols(merged);
  }

  /** The same symbols for a program that runs so many bytes higher. Constants do not move. */
  Symbols movedBy(int offset) {
    return offset == 0
        ? this
        : new Symbols(
            all.stream()
                .map(
                    symbol ->
                        symbol.kind() == Symbol.Kind.CONSTANT
                            ? symbol
                            : symbol.at(symbol.address() + offset, symbol.size()))
                .toList());
  }

  /** All symbols in address order. */
  public List<Symbol> all() {
    return all;
  }

  /**
   * Finds a symbol by its name, its alias, or its C++ name without the parameters. A global symbol
   * wins over file-local ones.
   */
  public Optional<Symbol> named(String name) {
    return Optional.ofNullable(byName.getOrDefault(name, byAlias.get(name)));
  }

  /** The function, object or label that the address lies in. */
  public Optional<Symbol> containing(int address) {
    Map.Entry<Long, Symbol> below = byAddress.floorEntry(Integer.toUnsignedLong(address));
    return below != null && below.getValue().contains(address)
        ? Optional.of(below.getValue())
        : Optional.empty();
  }

  /** Names an address, such as {@code main} or {@code main+0x12}. */
  public Optional<String> describe(int address) {
    return containing(address)
        .map(
            symbol ->
                symbol.address() == address
                    ? symbol.name()
                    : symbol.name() + "+0x" + Integer.toHexString(address - symbol.address()));
  }

  private static final class ByAddressThenKind implements Comparator<Symbol> {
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
