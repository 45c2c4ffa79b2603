package org.frsim.debug.code;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.frsim.images.Format;
import org.frsim.images.Image;
import org.frsim.images.Program;
import org.frsim.images.Section;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;

/** Where a program's functions and vector tables are, whether or not it has symbols. */
public final class CodeMap {
  private static final Map<Program, Symbols> SYMBOLS = new WeakHashMap<>();

  /** A function, under the image's name for it if there is one. */
  public record Function(String name, int address, int size, Evidence evidence) {}

  private final List<Section> moved;
  private final ImageMemory memory;
  private final FunctionFinder finder;
  private final List<Function> functions;
  private final Symbols symbols;
  private final boolean anchored;

  /** Analyses the whole program, which takes some tenths of a second. */
  public CodeMap(Program program) {
    ImageMemory loaded = new ImageMemory(program, List.of());
    FunctionFinder first = new FunctionFinder(program, loaded);
    moved = RunAddress.infer(program, first);
    memory = moved.isEmpty() ? loaded : new ImageMemory(program, moved);
    finder = moved.isEmpty() ? first : new FunctionFinder(program, memory);
    FunctionNamer namer = new FunctionNamer(program, memory, finder);
    functions = namer.functions();
    symbols = namer.symbols();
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

  /** The segment, if any, whose code turns out to run at another address than it is loaded at. */
  public List<Section> movedSections() {
    return moved;
  }

  /** In address order. */
  public List<Function> functions() {
    return functions;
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
}
