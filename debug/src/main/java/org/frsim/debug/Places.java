package org.frsim.debug;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.images.Symbol;
import org.frsim.images.dwarf.DebugInfo;
import org.frsim.images.dwarf.Line;
import org.frsim.images.dwarf.Scope;

/** Turns the ways of naming a place in code into addresses. */
final class Places {
  private static final Pattern LINE = Pattern.compile("(?:(.+):)?\\s*(\\d{1,9})");

  private final Inspector inspector;
  private final StackFrame frame;

  Places(Inspector inspector, StackFrame frame) {
    this.inspector = inspector;
    this.frame = frame;
  }

  List<Integer> resolve(String place) {
    if (place.isEmpty()) {
      return List.of(frame.pc());
    }
    if (place.startsWith("*") || place.startsWith("0x")) {
      String address = place.startsWith("*") ? place.substring(1) : place;
      return List.of(inspector.evaluate(address, frame).asAddress());
    }
    Matcher line = LINE.matcher(place);
    if (line.matches()) {
      return ofLine(
          line.group(1) != null ? line.group(1) : defaultFile(), Integer.parseInt(line.group(2)));
    }
    return ofFunction(place.substring(place.lastIndexOf(':') + 1));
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

  private List<Integer> ofLine(String file, int number) {
    DebugInfo info = inspector.debugInfo();
    if (info.lines().filesMatching(file).isEmpty()) {
      throw new DebugException("No source file named " + file + ".");
    }
    List<Line> lines = info.breakpointLines(file, number);
    if (lines.isEmpty()) {
      throw new DebugException("No line " + number + " in file \"" + file + "\".");
    }
    return lines.stream().map(line -> inspector.afterPrologue(line.address())).toList();
  }

  private List<Integer> ofFunction(String name) {
    List<Integer> addresses = new ArrayList<>();
    for (Scope instance : inspector.debugInfo().instancesOf(name)) {
      boolean inlined = instance.kind() == Scope.Kind.INLINED;
      addresses.add(inlined ? instance.entry() : inspector.debugInfo().afterPrologue(instance));
    }
    if (addresses.isEmpty()) {
      addresses.add(
          inspector
              .symbols()
              .named(name)
              .filter(symbol -> symbol.kind() != Symbol.Kind.OBJECT)
              .orElseThrow(() -> new DebugException("Function \"" + name + "\" not defined."))
              .address());
    }
    return addresses;
  }
}
