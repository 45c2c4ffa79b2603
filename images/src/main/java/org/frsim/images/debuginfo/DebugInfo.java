package org.frsim.images.debuginfo;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A program's source lines, functions, variables and types, whichever formats they came from. Lines
 * and declarations are each read on first use. Nothing here throws for a damaged file: what cannot
 * be read is left out, and {@link #problems} says why. Threads may share it.
 */
public final class DebugInfo {
  private final List<DebugInfoReader> readers;
  private final SourceFinder sources;
  private final List<String> sourceProblems = new ArrayList<>();
  private Map<String, String> hostPaths = Map.of();
  private @Nullable LineTable lines;
  private @Nullable Declarations declarations;

  public DebugInfo(List<DebugInfoReader> readers, SourceFinder sources) {
    this.readers = List.copyOf(readers);
    this.sources = sources;
  }

  public synchronized LineTable lines() {
    if (lines == null) {
      List<Line> rows = new ArrayList<>();
      readers.forEach(reader -> rows.addAll(reader.readLines()));
      hostPaths =
          sources.findAll(
              rows.stream().map(Line::file).collect(Collectors.toSet()), sourceProblems::add);
      rows.replaceAll(this::withHostPath);
      // An image and a symbol file may describe the same code.
      lines = new LineTable(readers.size() > 1 ? rows.stream().distinct().toList() : rows);
    }
    return lines;
  }

  /** The innermost function, inlined copy or block. */
  public Optional<Scope> scopeAt(int address) {
    return declarations().functionAt.at(address).map(function -> function.innermostAt(address));
  }

  /** The functions that have code of their own, rather than only inlined copies. */
  public List<Scope> functions() {
    return Collections.unmodifiableList(declarations().functions);
  }

  /** The functions of that name, and their inlined copies. A C++ name may lack its first parts. */
  public List<Scope> instancesOf(String function) {
    return List.copyOf(declarations().instances.getOrDefault(function, List.of()));
  }

  /** The variables outside functions, static ones included, by name. */
  public List<Variable> globals() {
    return declarations().globals.stream().sorted(Comparator.comparing(Variable::name)).toList();
  }

  /** What a name means in a scope: a local variable, or else a global one. */
  public Optional<Variable> variable(String name, @Nullable Scope innermost) {
    return local(name, innermost).or(() -> global(name, innermost));
  }

  /** The parameter or local variable of that name in a scope, or in the blocks around it. */
  public Optional<Variable> local(String name, @Nullable Scope innermost) {
    for (Scope scope = innermost;
        scope != null;
        scope = scope.kind() == Scope.Kind.BLOCK ? scope.parent() : null) {
      for (Variable variable : scope.variables()) {
        if (variable.name().equals(name)) {
          return Optional.of(variable);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Searches the scope's C++ classes and namespaces outwards, and prefers its own file's statics.
   */
  private Optional<Variable> global(String name, @Nullable Scope scope) {
    for (String candidate : candidates(name, scope)) {
      List<Variable> named =
          declarations().globals.stream()
              .filter(global -> global.name().equals(candidate))
              .toList();
      if (!named.isEmpty()) {
        return named.stream()
            .filter(global -> scope != null && global.unit().equals(scope.unit()))
            .findFirst()
            .or(() -> Optional.of(named.get(0)));
      }
    }
    return Optional.empty();
  }

  private static List<String> candidates(String name, @Nullable Scope scope) {
    return QualifiedNames.candidates(name, scope == null ? "" : scope.function().name());
  }

  /** Finds a type by a name such as {@code struct packet} or {@code uint8_t}. */
  public Optional<Type> type(String name) {
    return Optional.ofNullable(declarations().types.get(name));
  }

  public Optional<Type.Enumerator> enumerator(String name) {
    return enumerator(name, null);
  }

  /** The enumerator that a name means in a scope. */
  public Optional<Type.Enumerator> enumerator(String name, @Nullable Scope scope) {
    return candidates(name, scope).stream()
        .map(declarations().enumerators::get)
        .filter(Objects::nonNull)
        .findFirst();
  }

  /**
   * Where to stop for a source line, or for the next one that has code: once in each function and
   * inlined copy, and never within a prologue. A line that continues a statement counts as having
   * code.
   */
  public List<Line> breakpointLines(String file, int line) {
    List<Line> stops = new ArrayList<>();
    Set<String> paths = new HashSet<>(lines().filesMatching(file));
    Map<String, List<Line>> byFile =
        lines().all().stream()
            .filter(row -> row.line() >= line && paths.contains(row.file()))
            .filter(row -> row.statement() || row.end() != row.address())
            .collect(Collectors.groupingBy(Line::file, LinkedHashMap::new, Collectors.toList()));
    for (List<Line> later : byFile.values()) {
      int nearest = later.stream().mapToInt(Line::line).min().orElse(0);
      boolean startsStatement =
          later.stream().anyMatch(row -> row.line() == nearest && row.statement());
      Set<Optional<Scope>> functionsSeen = new HashSet<>();
      for (Line row : later) {
        if (row.line() == nearest && (row.statement() || !startsStatement)) {
          Optional<Scope> function = scopeAt(row.address()).map(Scope::function);
          if (functionsSeen.add(function)) {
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
  public synchronized List<String> problems() {
    return Stream.concat(
            readers.stream().flatMap(reader -> reader.problems().stream()), sourceProblems.stream())
        .toList();
  }

  /** A function's first row is its prologue, which optimized code may leave empty. */
  private Optional<Line> firstLineOfBody(Scope function) {
    return function.kind() == Scope.Kind.FUNCTION
        ? lines().within(function.ranges().get(0)).stream().skip(1).findFirst()
        : Optional.empty();
  }

  private Line withHostPath(Line row) {
    String path = hostPaths.get(row.file());
    return path == null
        ? row
        : new Line(row.address(), row.end(), path, row.line(), row.statement());
  }

  private synchronized Declarations declarations() {
    if (declarations == null) {
      // Declarations name their files through the line tables.
      lines();
      Declarations found = new Declarations(hostPaths);
      readers.forEach(reader -> reader.readDeclarations(found));
      declarations = found;
    }
    return declarations;
  }
}
