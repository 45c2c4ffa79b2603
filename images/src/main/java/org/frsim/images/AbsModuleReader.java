package org.frsim.images;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.frsim.images.AbsDeclarationReader.Declaration;
import org.frsim.images.debuginfo.CompilationUnit;
import org.frsim.images.debuginfo.Declarations;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Location;
import org.frsim.images.debuginfo.Range;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.SourcePaths;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Variable;
import org.jspecify.annotations.Nullable;

/** Turns one module's records in the debug part of an {@code .abs} file into the common model. */
final class AbsModuleReader implements CompilationUnit {
  private static final int GLOBAL = 2;
  private static final int EXTERNAL = 3;
  private static final int STATIC = 4;
  private static final int IN_FRAME = 6;
  private static final int FRAME_POINTER = 14;
  private static final int FUNCTION_SCOPE = 1;
  private static final int LINE_ENTRY_SIZE = 17;
  private static final int MAX_SCOPE_DEPTH = 200;

  /** A function or a block, with what is declared directly in it. */
  private record Block(Range code, List<Declaration> variables, List<Block> children) {}

  private record FunctionBody(Declaration declaration, Block block) {}

  /** The rank orders the lines that share an address. */
  private record LineEntry(int address, int rank, int sectionEnd, String file, int line) {}

  private final AbsModule module;
  private final AbsDeclarationReader in;
  private final int addressOffset;
  private final Consumer<String> problems;
  private final List<String> files;
  private final List<Declaration> globals = new ArrayList<>();
  private final Map<String, Type> namedTypes = new HashMap<>();
  private final List<FunctionBody> functions = new ArrayList<>();
  private final List<LineEntry> lineEntries = new ArrayList<>();
  private final SymbolCollector symbols;
  private final Deque<Block> openBlocks = new ArrayDeque<>();
  private @Nullable Declaration lastFunction;

  /** Reads all the records. Throws {@link ImageException} if one is damaged. */
  AbsModuleReader(
      AbsModule module,
      AbsDeclarationReader in,
      int addressOffset,
      SymbolCollector symbols,
      Consumer<String> problems) {
    this.module = module;
    this.in = in;
    this.addressOffset = addressOffset;
    this.symbols = symbols;
    this.problems = problems;
    files = module.sourceFiles().stream().map(path -> SourcePaths.resolve("", path)).toList();
    while (in.hasNext()) {
      AbsRecord record = in.next();
      switch (record.type()) {
        case AbsRecord.SYMBOL -> declare(in.readDeclaration(record));
        case AbsRecord.AGGREGATE -> in.readMembers(record);
        case AbsRecord.SCOPE -> readScope(record);
        case AbsRecord.LINES -> readLines(record);
        default -> {}
      }
    }
    lineEntries.sort(
        Comparator.comparingLong((LineEntry entry) -> Integer.toUnsignedLong(entry.address))
            .thenComparingInt(LineEntry::rank));
  }

  /** A line's code ends where the next line's starts, or with its section. */
  List<Line> lines() {
    List<Line> lines = new ArrayList<>();
    for (int i = 0; i < lineEntries.size(); i++) {
      LineEntry entry = lineEntries.get(i);
      LineEntry next = i + 1 < lineEntries.size() ? lineEntries.get(i + 1) : null;
      if (next == null || next.address != entry.address || next.line != entry.line) {
        int end =
            next != null && next.sectionEnd == entry.sectionEnd ? next.address : entry.sectionEnd;
        lines.add(new Line(entry.address, end, entry.file, entry.line, true));
      }
    }
    return lines;
  }

  void addTo(Declarations found) {
    Scope.Place moduleStart = found.place(files.isEmpty() ? "" : files.get(0), 0);
    Map<Integer, LineEntry> firstLineAt = new HashMap<>();
    lineEntries.forEach(entry -> firstLineAt.putIfAbsent(entry.address, entry));
    namedTypes.forEach(found::addType);
    for (Declaration global : globals) {
      found.addGlobal(variable(global, moduleStart.file(), null), global.record().u8(9) == GLOBAL);
    }
    for (FunctionBody function : functions) {
      LineEntry first = firstLineAt.get(function.block.code.start());
      addFunction(
          function, first == null ? moduleStart : found.place(first.file, first.line), found);
    }
  }

  private void declare(Declaration declaration) {
    Type type = declaration.type();
    switch (declaration.kind()) {
      case AbsDeclarationReader.FUNCTION -> lastFunction = declaration;
      case AbsDeclarationReader.VARIABLE -> declareVariable(declaration);
      case AbsDeclarationReader.LABEL -> addSymbol(declaration, 0);
      case AbsDeclarationReader.TYPEDEF -> {
        if (type != null) {
          namedTypes.put(declaration.name(), Type.typedef(declaration.name(), type));
        }
      }
      case AbsDeclarationReader.TAG -> {
        if (type != null && !declaration.name().isEmpty()) {
          namedTypes.put(type.toString(), type);
        }
      }
      default ->
          problems.accept("symbols of kind " + declaration.kind() + " are unknown and are skipped");
    }
  }

  private void declareVariable(Declaration variable) {
    Type type = variable.type();
    if (variable.record().u8(9) == EXTERNAL) {
      return;
    }
    addSymbol(variable, type == null ? 0 : type.size());
    if (type == null) {
      problems.accept(
          "the types of some variables are not understood, so only their addresses are known");
    }
    if (!openBlocks.isEmpty()) {
      openBlocks.getLast().variables.add(variable);
    } else if (type != null) {
      globals.add(variable);
    }
  }

  /** Adds a symbol if the declaration has a fixed address. A size of 0 makes it a label. */
  private void addSymbol(Declaration declaration, int size) {
    AbsRecord record = declaration.record();
    if (!hasFixedAddress(record)) {
      return;
    }
    AbsModule.Part part = record.select(10, module.parts(), "section");
    int address = addressIn(record, 10);
    boolean global = record.u8(9) == GLOBAL;
    String name = declaration.name();
    if (size > 0) {
      Symbol.Kind kind =
          declaration.kind() == AbsDeclarationReader.FUNCTION
              ? Symbol.Kind.FUNCTION
              : Symbol.Kind.OBJECT;
      symbols.add(new Symbol(name, address, size, kind, global, "_" + name));
    } else {
      // The compiler puts an underscore before each C name, so C knows a label without it.
      String alias = global && name.startsWith("_") ? name.substring(1) : name;
      int room = Math.max(0, part.size() - record.i32(14));
      symbols.addUnsized(
          new Symbol(name, address, room, Symbol.Kind.label(part.isCode()), global, alias));
    }
  }

  private void readScope(AbsRecord record) {
    if (record.u8(0) != 0) {
      openBlocks.pollLast();
      return;
    } else if (openBlocks.size() == MAX_SCOPE_DEPTH) {
      throw record.error("scopes are nested more than " + MAX_SCOPE_DEPTH + " deep");
    }
    in.charge(record, 0);
    int start = addressIn(record, 2);
    int length = Math.max(0, record.i32(record.size() - 4));
    Block block = new Block(new Range(start, start + length), new ArrayList<>(), new ArrayList<>());
    if (record.u8(1) == FUNCTION_SCOPE && lastFunction != null) {
      functions.add(new FunctionBody(lastFunction, block));
      addSymbol(lastFunction, length);
      lastFunction = null;
    } else if (!openBlocks.isEmpty()) {
      openBlocks.getLast().children.add(block);
    }
    openBlocks.addLast(block);
  }

  /** After a total come groups, each with the index of its file, a count and that many entries. */
  private void readLines(AbsRecord record) {
    for (int at = 4; at < record.size(); ) {
      String file = record.select(at, files, "source file");
      int count = record.i32(at + 4);
      at += 8;
      for (int i = 0; i < count; i++, at += LINE_ENTRY_SIZE) {
        in.charge(record, 0);
        AbsModule.Part part = record.select(at + 4, module.parts(), "section");
        boolean inside = Integer.compareUnsigned(record.i32(at + 8), part.size()) < 0;
        if (part.isCode() && inside && record.i32(at) > 0) {
          int sectionEnd = part.address() + part.size() + addressOffset;
          lineEntries.add(
              new LineEntry(
                  addressIn(record, at + 4),
                  record.i32(at + 13),
                  sectionEnd,
                  file,
                  record.i32(at)));
        }
      }
    }
  }

  /**
   * The function's outermost block starts after the prologue, and its variables are the function's
   * own.
   */
  private void addFunction(FunctionBody function, Scope.Place place, Declarations found) {
    Block whole = function.block;
    Type type = function.declaration.type();
    Scope.Declaration declaration =
        new Scope.Declaration(
            function.declaration.name(), place, type == null ? Type.VOID : type.target(), this);
    Scope scope =
        new Scope(
            Scope.Kind.FUNCTION,
            null,
            declaration,
            Scope.Place.UNKNOWN,
            List.of(whole.code),
            whole.code.start());
    found.addScope(scope);
    Block body = whole.children.size() == 1 ? whole.children.get(0) : whole;
    Range prologue = new Range(whole.code.start(), body.code.start());
    for (Declaration parameter : function.declaration.parameters()) {
      scope.addVariable(variable(parameter, place.file(), prologue));
    }
    addContents(body, scope, prologue, found);
  }

  private void addContents(Block block, Scope scope, Range prologue, Declarations found) {
    block.variables.forEach(local -> scope.addVariable(variable(local, scope.file(), prologue)));
    for (Block child : block.children) {
      Scope.Declaration unnamed =
          new Scope.Declaration("", new Scope.Place(scope.file(), 0), Type.VOID, this);
      Scope inner =
          new Scope(
              Scope.Kind.BLOCK,
              scope,
              unnamed,
              Scope.Place.UNKNOWN,
              List.of(child.code),
              child.code.start());
      found.addScope(inner);
      addContents(child, inner, prologue, found);
    }
  }

  private Variable variable(Declaration declaration, String file, @Nullable Range prologue) {
    Type type = declaration.type();
    return new Variable(
        declaration.name(),
        type == null ? Type.VOID : type,
        file,
        declaration.kind() == AbsDeclarationReader.PARAMETER,
        this,
        type == null
            ? frame -> new Location.Unavailable("type not understood")
            : locator(declaration.record(), prologue));
  }

  private Variable.Locator locator(AbsRecord record, @Nullable Range prologue) {
    if (hasFixedAddress(record)) {
      Location location = new Location.InMemory(addressIn(record, 10));
      return frame -> location;
    } else if (record.u8(9) != IN_FRAME || prologue == null) {
      return frame -> new Location.Unavailable("storage class not understood");
    }
    int offset = record.i32(10);
    return frame -> {
      OptionalInt base = frame.register(FRAME_POINTER);
      return base.isEmpty() || prologue.contains(frame.pc())
          ? new Location.Unavailable("frame not set up")
          : new Location.InMemory(base.getAsInt() + offset);
    };
  }

  private static boolean hasFixedAddress(AbsRecord symbol) {
    return symbol.u8(9) == GLOBAL || symbol.u8(9) == STATIC;
  }

  /** The address that a section index and the offset after it give. */
  private int addressIn(AbsRecord record, int at) {
    return record.select(at, module.parts(), "section").address()
        + record.i32(at + 4)
        + addressOffset;
  }
}
