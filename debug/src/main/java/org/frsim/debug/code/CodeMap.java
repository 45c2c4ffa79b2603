package org.frsim.debug.code;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;
import org.frsim.images.Format;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;

/** Where a program's functions and vector tables are, whether or not it has symbols. */
public final class CodeMap {
  /** A handler that more vectors than this share is the default one. */
  private static final int MAX_VECTORS_OF_A_HANDLER = 4;

  private static final Map<Program, Symbols> SYMBOLS = new WeakHashMap<>();

  /** A function, under the image's name for it if there is one. */
  public record Function(String name, int address, int size, Evidence evidence) {}

  private final Program program;
  private final ImageMemory memory;
  private final FunctionFinder finder;
  private final List<Function> functions = new ArrayList<>();
  private final Symbols symbols;
  private final boolean anchored;

  /** Analyses the whole program, which takes some tenths of a second. */
  public CodeMap(Program program) {
    this.program = program;
    memory = new ImageMemory(program);
    finder = new FunctionFinder(program, memory);
    symbols = nameFunctions();
    long codeBytes = functions.stream().mapToLong(Function::size).sum();
    anchored =
        !program.symbols().all().isEmpty()
            || functions.stream().anyMatch(each -> each.evidence.compareTo(Evidence.ENTRY) <= 0)
            || 4 * codeBytes > memory.regions().stream().mapToLong(ImageMemory.Region::size).sum();
  }

  /**
   * The program's symbols, and names for the functions that they leave out. A program is analysed
   * once, and not at all if its images have symbol tables of their own.
   */
  public static Symbols symbolsOf(Program program) {
    if (program.images().stream().allMatch(CodeMap::namesAllFunctions)) {
      return program.symbols();
    }
    synchronized (SYMBOLS) {
      return SYMBOLS.computeIfAbsent(program, key -> new CodeMap(key).symbols);
    }
  }

  public ImageMemory memory() {
    return memory;
  }

  /** In address order. */
  public List<Function> functions() {
    return Collections.unmodifiableList(functions);
  }

  /** The program's own symbols and the found ones. */
  public Symbols symbols() {
    return symbols;
  }

  /**
   * The same, with an object named {@code data_ADDRESS} for each stretch that is neither code nor
   * named, so that other disassemblers do not take it for instructions.
   */
  public Symbols symbolsWithData() {
    List<Symbol> all = new ArrayList<>(symbols.all());
    for (ImageMemory.Region region : anchored ? memory.regions() : List.<ImageMemory.Region>of()) {
      int length = 0;
      for (int offset = 0; offset <= region.size(); offset++) {
        int address = region.address() + offset;
        if (offset < region.size() && !isCode(address) && symbols.containing(address).isEmpty()) {
          length++;
          continue;
        }
        // Shorter stretches are padding.
        if (length >= 4 && memory.isInCodeRange(address - length)) {
          String name = "data_" + HexFormat.of().toHexDigits(address - length);
          all.add(new Symbol(name, address - length, length, Symbol.Kind.OBJECT, false));
        }
        length = 0;
      }
    }
    return new Symbols(all);
  }

  /** The table that reset uses comes first, and then those that the code points TBR at. */
  public List<VectorTable> vectorTables() {
    return List.copyOf(finder.tables());
  }

  /** Whether the byte is part of an instruction that some function reaches. */
  public boolean isCode(int address) {
    return finder.isCode(address);
  }

  /** Whether the byte lies in a function, reached or not. */
  public boolean isInFunction(int address) {
    return isCode(address) || symbols.containing(address).filter(Symbol::isCode).isPresent();
  }

  /**
   * Whether the functions can be trusted to tell code from data: a symbol, a vector or an entry
   * address leads to one, or else they make up much of the program.
   */
  public boolean isAnchored() {
    return anchored;
  }

  /** False if the search stopped at its limit, so that functions may be missing. */
  public boolean isComplete() {
    return finder.isComplete();
  }

  /** A link map, unlike an ELF symbol table, leaves out static functions. */
  private static boolean namesAllFunctions(Image image) {
    return image.format() == Format.ELF && image.symbols().all().stream().anyMatch(Symbol::isCode);
  }

  private Symbols nameFunctions() {
    Map<Integer, List<String>> vectorNames = vectorNames();
    List<Symbol> all = new ArrayList<>();
    TreeSet<Integer> found = new TreeSet<>(Integer::compareUnsigned);
    Set<String> taken = new HashSet<>();
    finder
        .starts()
        .forEach(
            (address, evidence) -> {
              Symbol known = program.symbols().containing(address).orElse(null);
              if (known != null && known.address() == address) {
                int size =
                    known.kind() == Symbol.Kind.FUNCTION ? known.size() : finder.sizeOf(address);
                functions.add(new Function(known.name(), address, size, Evidence.SYMBOL));
              } else if (known == null || !hasExactSize(known)) {
                List<String> names = new ArrayList<>(vectorNames.getOrDefault(address, List.of()));
                if (names.isEmpty() && evidence == Evidence.ENTRY) {
                  names.add("entry");
                }
                names.removeIf(
                    name -> program.symbols().named(name).isPresent() || !taken.add(name));
                String name =
                    names.isEmpty()
                        ? "sub_" + HexFormat.of().toHexDigits(address)
                        : names.remove(0);
                int size = finder.sizeOf(address);
                functions.add(new Function(name, address, size, evidence));
                all.add(new Symbol(name, address, size, Symbol.Kind.FUNCTION, true));
                names.forEach(
                    alias -> all.add(new Symbol(alias, address, 0, Symbol.Kind.CODE_LABEL, true)));
                found.add(address);
              }
            });
    finder.tables().forEach(table -> symbolFor(table).ifPresent(all::add));
    program.symbols().all().forEach(known -> all.add(endBefore(found, known)));
    functions.replaceAll(
        each ->
            new Function(
                each.name,
                each.address,
                sizeBefore(found, each.address, each.size),
                each.evidence));
    return new Symbols(all);
  }

  /** The symbol covers the part of the table that the image has, which may be only its end. */
  private Optional<Symbol> symbolFor(VectorTable table) {
    int end = table.address() + VectorTable.BYTES;
    int start = end;
    while (start != table.address() && memory.contains(start - 4) && !isCode(start - 4)) {
      start -= 4;
    }
    if (start == end || program.symbols().containing(start).isPresent()) {
      return Optional.empty();
    }
    boolean first = table.equals(finder.tables().get(0));
    String name = first ? "vectors" : "vectors_" + HexFormat.of().toHexDigits(start);
    return Optional.of(new Symbol(name, start, end - start, Symbol.Kind.OBJECT, true));
  }

  /** Other symbols reach to the next one, over any function that has none. */
  private boolean hasExactSize(Symbol symbol) {
    return program.images().stream()
        .anyMatch(
            image ->
                image.format() == Format.ELF
                    && image.symbols().containing(symbol.address()).isPresent());
  }

  private static Symbol endBefore(NavigableSet<Integer> found, Symbol symbol) {
    int size = sizeBefore(found, symbol.address(), symbol.size());
    return size == symbol.size()
        ? symbol
        : new Symbol(
            symbol.name(), symbol.address(), size, symbol.kind(), symbol.global(), symbol.alias());
  }

  private static int sizeBefore(NavigableSet<Integer> found, int address, int size) {
    Integer next = found.higher(address);
    return next != null && Integer.compareUnsigned(next - address, size) < 0
        ? next - address
        : size;
  }

  /** For each handler, the names of its vectors. */
  private Map<Integer, List<String>> vectorNames() {
    Map<Integer, List<String>> names = new HashMap<>();
    for (VectorTable table : finder.tables()) {
      for (int vector = 0; vector < VectorTable.VECTORS; vector++) {
        if (vector != VectorTable.MODE) {
          names
              .computeIfAbsent(table.handler(memory, vector), handler -> new ArrayList<>())
              .add(vector == VectorTable.RESET ? "reset" : "irq_" + vector);
        }
      }
    }
    names.replaceAll(
        (handler, own) ->
            own.size() <= MAX_VECTORS_OF_A_HANDLER
                ? own
                : List.of(own.contains("reset") ? "reset" : "irq_default"));
    return names;
  }
}
