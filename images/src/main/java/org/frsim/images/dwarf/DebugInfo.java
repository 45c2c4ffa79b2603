package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.frsim.images.Program;
import org.jspecify.annotations.Nullable;

/**
 * A program's debug information. Each kind is read on first use. Nothing here throws for a damaged
 * file: what cannot be read is left out, and {@link #problems} says why. Threads may share it.
 */
public final class DebugInfo {
  private final List<Sections> images;
  private final Map<Sections, List<Unit>> units = new LinkedHashMap<>();
  private @Nullable LineTable lines;
  private @Nullable Declarations declarations;

  private DebugInfo(List<Sections> images) {
    this.images = images;
  }

  public static DebugInfo of(Program program) {
    return new DebugInfo(program.images().stream().map(Sections::new).toList());
  }

  public synchronized LineTable lines() {
    if (lines == null) {
      List<Line> rows = new ArrayList<>();
      for (Sections image : images) {
        List<Unit> own = Unit.readAll(image);
        units.put(image, own);
        Set<Long> programsRun = new HashSet<>();
        own.forEach(unit -> image.attempt(() -> readLines(unit, programsRun, rows)));
      }
      lines = new LineTable(rows);
    }
    return lines;
  }

  /** The innermost function, inlined copy or block. */
  public Optional<Scope> scopeAt(int address) {
    return declarations().functionAt.at(address).map(function -> function.innermostAt(address));
  }

  /** Those with code of their own, rather than only inlined copies. */
  public List<Scope> functions() {
    return Collections.unmodifiableList(declarations().functions);
  }

  /** The functions of that name, and their inlined copies. */
  public List<Scope> instancesOf(String function) {
    return List.copyOf(declarations().instances.getOrDefault(function, List.of()));
  }

  /** The variables outside functions, static ones included, by name. */
  public List<Variable> globals() {
    return declarations().globals.stream().sorted(Comparator.comparing(Variable::name)).toList();
  }

  /** What a name means in a scope: a local, a static of that file, or else any global. */
  public Optional<Variable> variable(String name, @Nullable Scope innermost) {
    List<Variable> visible = new ArrayList<>();
    for (Scope scope = innermost;
        scope != null;
        scope = scope.kind() == Scope.Kind.BLOCK ? scope.parent() : null) {
      visible.addAll(scope.variables());
    }
    List<Variable> globals =
        declarations().globals.stream().filter(global -> global.name().equals(name)).toList();
    if (innermost != null) {
      globals.stream().filter(one -> one.unit().equals(innermost.unit())).forEach(visible::add);
    }
    visible.addAll(globals);
    return visible.stream().filter(variable -> variable.name().equals(name)).findFirst();
  }

  /** By a name such as {@code struct packet} or {@code uint8_t}. */
  public Optional<Type> type(String name) {
    return Optional.ofNullable(declarations().types.get(name));
  }

  public Optional<Type.Enumerator> enumerator(String name) {
    return Optional.ofNullable(declarations().enumerators.get(name));
  }

  /**
   * Where to stop for a source line, or for the next one that has code: once in each function and
   * inlined copy, and never within a prologue.
   */
  public List<Line> breakpointLines(String file, int line) {
    List<Line> stops = new ArrayList<>();
    Set<String> paths = new HashSet<>(lines().filesMatching(file));
    Map<String, List<Line>> byFile =
        lines().all().stream()
            .filter(row -> row.statement() && row.line() >= line && paths.contains(row.file()))
            .collect(Collectors.groupingBy(Line::file, LinkedHashMap::new, Collectors.toList()));
    for (List<Line> later : byFile.values()) {
      int nearest = later.stream().mapToInt(Line::line).min().orElse(0);
      Set<Optional<Scope>> served = new HashSet<>();
      for (Line row : later) {
        if (row.line() == nearest) {
          Optional<Scope> function = scopeAt(row.address()).map(Scope::function);
          if (served.add(function)) {
            stops.add(
                function
                    .filter(scope -> scope.entry() == row.address())
                    .flatMap(this::firstLineOfBody)
                    .filter(body -> body.address() != row.address())
                    .orElse(row));
          }
        }
      }
    }
    return stops;
  }

  /** The first address at which a function's arguments can be read. */
  public int afterPrologue(Scope function) {
    return firstLineOfBody(function).map(Line::address).orElse(function.entry());
  }

  /** The damage found in what has been read so far, each with its file, place and cause. */
  public List<String> problems() {
    return images.stream().flatMap(image -> image.problems().stream()).toList();
  }

  /** A function's first row is its prologue, which optimized code may leave empty. */
  private Optional<Line> firstLineOfBody(Scope function) {
    return function.kind() == Scope.Kind.FUNCTION
        ? lines().within(function.ranges().get(0)).stream().skip(1).findFirst()
        : Optional.empty();
  }

  private synchronized Declarations declarations() {
    if (declarations == null) {
      // File numbers in entries refer to the line tables.
      lines();
      Declarations found = new Declarations();
      units.forEach((image, own) -> ScopeReader.read(image, own, found));
      declarations = found;
    }
    return declarations;
  }

  private static void readLines(Unit unit, Set<Long> programsRun, List<Line> rows) {
    Entry root = unit.readRoot();
    long offset = root.number(Dw.AT_STMT_LIST, -1);
    if (offset >= 0) {
      LineProgram program = new LineProgram(unit.sections(), offset, root.text(Dw.AT_COMP_DIR));
      unit.setFiles(program.files());
      if (programsRun.add(offset)) {
        program.run(rows);
      }
    }
  }
}
