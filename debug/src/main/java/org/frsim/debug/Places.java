package org.frsim.debug;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.report.StackText;
import org.frsim.images.Symbol;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.QualifiedNames;
import org.frsim.images.debuginfo.Scope;

/** Turns the ways of naming a place in code into addresses. */
public final class Places {
  private static final Pattern LINE = Pattern.compile("(?:(.+):)?\\s*(\\d{1,9})");

  private final Inspector inspector;
  private final StackFrame frame;

  public Places(Inspector inspector, StackFrame frame) {
    this.inspector = inspector;
    this.frame = frame;
  }

  /** Accepts {@code function}, {@code file:line}, {@code line} and {@code *address}. */
  public List<SourceLocation> resolve(String text) {
    String place = text.strip();
    if (place.isEmpty()) {
      return List.of(inspector.siteAt(frame.pc(), frame.functionScope()));
    }
    if (place.startsWith("*") || place.startsWith("0x")) {
      String address = place.startsWith("*") ? place.substring(1) : place;
      return List.of(inspector.siteAt(inspector.evaluate(address, frame).asAddress() & ~1, null));
    }
    if (place.matches("[-+]\\d{1,8}")) {
      return ofLine(defaultFile(), frame.line() + Integer.parseInt(place));
    }
    Matcher line = LINE.matcher(place);
    if (line.matches()) {
      return ofLine(
          line.group(1) != null ? line.group(1) : defaultFile(), Integer.parseInt(line.group(2)));
    }
    // Only a single colon ends a file's name; two belong to a C++ name.
    int colon = place.replace("::", "  ").lastIndexOf(':');
    return ofFunction(
        place.substring(0, Math.max(0, colon)),
        place.substring(colon + 1).replace("'", "").strip());
  }

  static boolean isLine(String place) {
    return LINE.matcher(place.strip()).matches();
  }

  /** Whether the names of the files and of their directories agree, wherever each was built. */
  static boolean areInLikeFiles(SourceLocation one, SourceLocation other) {
    return lastTwoElements(one.file()).equals(lastTwoElements(other.file()));
  }

  private static String lastTwoElements(String path) {
    return path.substring(path.lastIndexOf('/', path.lastIndexOf('/') - 1) + 1);
  }

  /** Says so if a place that names a line has resolved to another line. */
  static String noticeOfMove(String place, List<SourceLocation> sites) {
    Matcher line = LINE.matcher(place.strip());
    if (!line.matches() || place.strip().startsWith("*")) {
      return "";
    }
    int asked = Integer.parseInt(line.group(2));
    return sites.stream().anyMatch(site -> site.line() == asked)
        ? ""
        : "Line "
            + asked
            + " has no code to stop at, so the breakpoint is at line "
            + sites.get(0).line()
            + ".";
  }

  /** The same for a breakpoint, which must not move from a line into a function further down. */
  List<SourceLocation> resolveForBreakpoint(String place) {
    List<SourceLocation> all = resolve(place);
    Matcher line = LINE.matcher(place.strip());
    if (!line.matches()) {
      return all;
    }
    int asked = Integer.parseInt(line.group(2));
    List<SourceLocation> sites =
        all.stream().filter(site -> !isInLaterFunction(site, asked)).toList();
    if (sites.isEmpty()) {
      SourceLocation next = all.get(0);
      throw new DebugException(
          "Line "
              + asked
              + " of "
              + StackText.fileName(next.file())
              + " has no code. The next code is at line "
              + next.line()
              + ", in "
              + Objects.requireNonNull(next.function()).name()
              + ".");
    }
    return sites;
  }

  private String defaultFile() {
    if (frame.hasSource()) {
      return frame.file();
    }
    return inspector
        .symbols()
        .named("main")
        .flatMap(main -> inspector.lineAt(main.address()))
        .map(Line::file)
        .orElseThrow(() -> new DebugException("No line numbers here: build with -g."));
  }

  /** The line's start in each function that has it, or else the next line that has code. */
  private List<SourceLocation> ofLine(String file, int number) {
    List<String> files = filesMatching(file);
    List<SourceLocation> found = new ArrayList<>();
    inspector.debugInfo().breakpointLines(file, number).forEach(row -> found.add(siteOf(row)));
    List<SourceLocation> calls = new ArrayList<>();
    inspector
        .debugInfo()
        .functions()
        .forEach(function -> findInlinedCalls(function, files, number, calls));
    if (!calls.isEmpty()) {
      // A line that is only an inlined call may have no row of its own.
      found.removeIf(site -> site.line() != number);
      found.addAll(calls);
    }
    if (found.isEmpty()) {
      throw new DebugException("No line " + number + " in file \"" + file + "\".");
    }
    Set<Optional<Scope>> served = new HashSet<>();
    found.sort((a, b) -> Integer.compareUnsigned(a.address(), b.address()));
    found.removeIf(
        site -> !served.add(Optional.ofNullable(site.function())) && site.function() != null);
    return found;
  }

  /** The line just above a function's name may hold its return type, and counts as part of it. */
  private static boolean isInLaterFunction(SourceLocation site, int line) {
    Scope function = site.function();
    return function != null
        && site.line() != line
        && function.file().equals(site.file())
        && function.line() > line + 1;
  }

  private List<String> filesMatching(String file) {
    List<String> files = inspector.debugInfo().lines().filesMatching(file);
    if (files.isEmpty()) {
      throw new DebugException("No source file named " + file + ".");
    }
    return files;
  }

  private void findInlinedCalls(
      Scope scope, List<String> files, int number, List<SourceLocation> calls) {
    if (scope.kind() == Scope.Kind.INLINED
        && scope.callLine() == number
        && files.contains(scope.callFile())) {
      calls.add(inspector.siteAt(scope.entry(), Inspector.callerOf(scope)));
    }
    scope.children().forEach(child -> findInlinedCalls(child, files, number, calls));
  }

  /** A row with no code of its own belongs to the function that is declared last before it. */
  private SourceLocation siteOf(Line row) {
    Scope owner = null;
    for (Scope function = inspector.functionAt(row.address());
        function != null && !row.contains(row.address());
        function = Inspector.callerOf(function)) {
      if (function.file().equals(row.file())
          && function.line() <= row.line()
          && (owner == null || function.line() > owner.line())) {
        owner = function;
      }
    }
    return owner == null
        ? inspector.siteAt(row.address(), null)
        : new SourceLocation(row.address(), owner, row.file(), row.line());
  }

  private List<SourceLocation> ofFunction(String file, String name) {
    List<String> files = file.isEmpty() ? List.of() : filesMatching(file);
    List<SourceLocation> sites = new ArrayList<>();
    for (Scope instance : instancesOf(name)) {
      if (files.isEmpty() || files.contains(instance.file())) {
        sites.add(inspector.siteAt(inspector.debugInfo().afterPrologue(instance), instance));
      }
    }
    if (sites.isEmpty()) {
      Symbol symbol =
          inspector
              .symbols()
              .named(name)
              .filter(each -> each.kind() != Symbol.Kind.OBJECT)
              .orElseThrow(() -> new DebugException("Function \"" + name + "\" not defined."));
      sites.add(inspector.siteAt(symbol.address() & ~1, null));
    }
    return sites;
  }

  /** A leading "::" asks for exactly that C++ name, and parameters for one of its overloads. */
  private List<Scope> instancesOf(String name) {
    String bare = QualifiedNames.withoutParameters(name).replaceFirst("^::", "");
    String parameters = parametersOf(name);
    return inspector.debugInfo().instancesOf(bare).stream()
        .filter(instance -> !name.startsWith("::") || instance.name().equals(bare))
        .filter(
            instance ->
                parameters.isEmpty()
                    || inspector
                        .symbols()
                        .containing(instance.entry())
                        .filter(symbol -> parametersOf(symbol.name()).startsWith(parameters))
                        .isPresent())
        .toList();
  }

  private static String parametersOf(String name) {
    return name.substring(QualifiedNames.withoutParameters(name).length()).replace(" ", "");
  }
}
