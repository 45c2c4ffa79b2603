package org.frsim.debug.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.frsim.images.Format;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;

/** Names the functions that were found, and joins them with the symbols that the program has. */
final class FunctionNamer {
  /** A handler that more vectors than this share is the default one. */
  private static final int MAX_VECTORS_OF_A_HANDLER = 4;

  private final Program program;
  private final ImageMemory memory;
  private final FunctionFinder finder;
  private final Set<String> takenNames = new HashSet<>();
  private final List<CodeMap.Function> functions = new ArrayList<>();
  private final List<Symbol> symbols = new ArrayList<>();

  /** The starts of the functions that the program has no symbol for. */
  private final TreeSet<Integer> unnamed = new TreeSet<>(Integer::compareUnsigned);

  FunctionNamer(Program program, ImageMemory memory, FunctionFinder finder) {
    this.program = program;
    this.memory = memory;
    this.finder = finder;
    for (int start : finder.starts().keySet()) {
      Symbol known = program.symbols().containing(start).orElse(null);
      if (known == null || (known.address() != start && !hasExactSize(known))) {
        unnamed.add(start);
      }
    }
    program.symbols().all().forEach(known -> symbols.add(corrected(known)));
    Map<Integer, Set<String>> vectorNames = vectorNames();
    finder
        .starts()
        .forEach(
            (start, evidence) -> {
              if (unnamed.contains(start)) {
                addUnnamed(start, evidence, vectorNames.getOrDefault(start, Set.of()));
              } else {
                addNamed(start);
              }
            });
    finder.tables().forEach(table -> symbolFor(table).ifPresent(symbols::add));
  }

  List<CodeMap.Function> functions() {
    return List.copyOf(functions);
  }

  Symbols symbols() {
    return new Symbols(symbols);
  }

  private void addUnnamed(int start, Evidence evidence, Set<String> vectorNames) {
    List<String> names = new ArrayList<>(vectorNames);
    if (names.isEmpty() && evidence == Evidence.ENTRY) {
      names.add("entry");
    }
    names.removeIf(name -> program.symbols().named(name).isPresent() || !takenNames.add(name));
    String name = names.isEmpty() ? "sub_" + HexFormat.of().toHexDigits(start) : names.remove(0);
    int size = finder.sizeOf(start);
    functions.add(new CodeMap.Function(name, start, size, evidence));
    symbols.add(new Symbol(name, start, size, Symbol.Kind.FUNCTION, true));
    names.forEach(alias -> symbols.add(new Symbol(alias, start, 0, Symbol.Kind.CODE_LABEL, true)));
  }

  private void addNamed(int start) {
    Symbol known = corrected(program.symbols().containing(start).orElseThrow());
    if (known.address() == start) {
      int size = known.kind() == Symbol.Kind.FUNCTION ? known.size() : finder.sizeOf(start);
      functions.add(new CodeMap.Function(known.name(), start, size, Evidence.SYMBOL));
    }
  }

  /** A linker map has only labels, and each seems to reach over the static functions after it. */
  private Symbol corrected(Symbol known) {
    int address = known.address();
    Symbol.Kind kind = known.kind();
    int size = known.size();
    Integer next = unnamed.higher(address);
    if (kind == Symbol.Kind.CODE_LABEL
        && finder.starts().containsKey(address)
        && !hasExactSize(known)) {
      kind = Symbol.Kind.FUNCTION;
      size = finder.sizeOf(address);
    } else if (next != null && Integer.compareUnsigned(next - address, size) < 0) {
      size = next - address;
    }
    return new Symbol(known.name(), address, size, kind, known.global(), known.alias());
  }

  /** The symbol covers the part of the table that the image has, which may be only its end. */
  private Optional<Symbol> symbolFor(VectorTable table) {
    int end = table.address() + VectorTable.BYTES;
    int start = end;
    while (start != table.address() && memory.contains(start - 4) && !finder.isCode(start - 4)) {
      start -= 4;
    }
    if (start == end || program.symbols().containing(start).isPresent()) {
      return Optional.empty();
    }
    boolean first = table.equals(finder.tables().get(0));
    String name = first ? "vectors" : "vectors_" + HexFormat.of().toHexDigits(start);
    return Optional.of(new Symbol(name, start, end - start, Symbol.Kind.OBJECT, true));
  }

  /** Only an ELF file's symbol table is taken to name every function. */
  private boolean hasExactSize(Symbol symbol) {
    return program.images().stream()
        .anyMatch(
            image ->
                image.format() == Format.ELF
                    && image.symbols().containing(symbol.address()).isPresent());
  }

  /** For each handler, the names of its vectors. */
  private Map<Integer, Set<String>> vectorNames() {
    Map<Integer, Set<String>> names = new HashMap<>();
    for (VectorTable table : finder.tables()) {
      for (int vector = 0; vector < VectorTable.VECTORS; vector++) {
        if (vector != VectorTable.MODE) {
          names
              .computeIfAbsent(table.handler(memory, vector), handler -> new LinkedHashSet<>())
              .add(vector == VectorTable.RESET ? "reset" : "irq_" + vector);
        }
      }
    }
    names.replaceAll(
        (handler, own) ->
            own.size() <= MAX_VECTORS_OF_A_HANDLER
                ? own
                : Set.of(own.contains("reset") ? "reset" : "irq_default"));
    return names;
  }
}
