package org.frsim.images.debuginfo;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The functions, variables and types of a program, which each {@link DebugInfoReader} adds to. */
public final class Declarations {
  final List<Scope> functions = new ArrayList<>();
  final RangeMap<Scope> functionAt = new RangeMap<>();

  /** Functions and inlined copies, by their full names and by the abbreviations of those. */
  final Map<String, List<Scope>> instances = new HashMap<>();

  /** Those with external linkage come first. */
  final Deque<Variable> globals = new ArrayDeque<>();

  final Map<String, Type> types = new HashMap<>();
  final Map<String, Type.Enumerator> enumerators = new HashMap<>();
  private final Map<String, String> hostPaths;

  Declarations(Map<String, String> hostPaths) {
    this.hostPaths = hostPaths;
  }

  /** A place in the source, under the path that the line table uses for that file. */
  public Scope.Place place(String file, int line) {
    return new Scope.Place(hostPaths.getOrDefault(file, file), line);
  }

  /** Adds a function, an inlined copy or a block, and makes it a child of its parent. */
  public void addScope(Scope scope) {
    Scope parent = scope.parent();
    if (parent != null) {
      parent.addChild(scope);
    }
    if (scope.kind() == Scope.Kind.FUNCTION) {
      functions.add(scope);
      scope.ranges().forEach(range -> functionAt.put(range, scope));
    }
    if (scope.kind() != Scope.Kind.BLOCK) {
      for (String name : QualifiedNames.abbreviations(scope.name())) {
        instances.computeIfAbsent(name, unused -> new ArrayList<>()).add(scope);
      }
    }
  }

  public void addGlobal(Variable variable, boolean external) {
    if (external) {
      globals.addFirst(variable);
    } else {
      globals.addLast(variable);
    }
  }

  /** The name is written as in the source, such as {@code struct packet}. */
  public void addType(String name, Type type) {
    types.put(name, type);
  }

  public void addEnumerator(Type.Enumerator enumerator) {
    enumerators.putIfAbsent(enumerator.name(), enumerator);
  }
}
