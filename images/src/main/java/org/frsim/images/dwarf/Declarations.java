package org.frsim.images.dwarf;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the program's source declares, gathered from each image in turn. */
final class Declarations {
  final List<Scope> functions = new ArrayList<>();
  final RangeMap<Scope> functionAt = new RangeMap<>();
  final Map<String, List<Scope>> instances = new HashMap<>();

  /** Those that other files can see come first. */
  final Deque<Variable> globals = new ArrayDeque<>();

  final Map<String, Type> types = new HashMap<>();
  final Map<String, Type.Enumerator> enumerators = new HashMap<>();

  void add(Scope scope) {
    if (scope.kind() == Scope.Kind.FUNCTION) {
      functions.add(scope);
      scope.ranges().forEach(range -> functionAt.put(range, scope));
    }
    if (scope.kind() != Scope.Kind.BLOCK) {
      instances.computeIfAbsent(scope.name(), name -> new ArrayList<>()).add(scope);
    }
  }
}
