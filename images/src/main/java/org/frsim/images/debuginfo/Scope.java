package org.frsim.images.debuginfo;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function, an inlined copy of one, or a block within either. */
public final class Scope {
  /** The kinds of scope. */
  public enum Kind {
    FUNCTION,
    INLINED,
    BLOCK
  }

  /** A place in the source; the file is empty and the line 0 if it is unknown. */
  public record Place(String file, int line) {
    public static final Place UNKNOWN = new Place("", 0);
  }

  /** A function as the source declares it. */
  public record Declaration(String name, Place place, Type returnType, CompilationUnit unit) {}

  private final Kind kind;
  private final @Nullable Scope parent;
  private final Declaration declaration;
  private final Place call;
  private final List<Range> ranges;
  private final int entry;

  private final List<Variable> variables = new ArrayList<>(0);
  private final List<Scope> children = new ArrayList<>(0);
  private final RangeMap<Scope> childAt = new RangeMap<>();

  /**
   * Makes a scope, which a reader then passes to {@link Declarations#addScope}.
   *
   * @param call where an inlined copy is called; {@link Place#UNKNOWN} for other scopes
   * @param ranges its code, at least one range
   */
  public Scope(
      Kind kind,
      @Nullable Scope parent,
      Declaration declaration,
      Place call,
      List<Range> ranges,
      int entry) {
    this.kind = kind;
    this.parent = parent;
    this.declaration = declaration;
    this.call = call;
    this.ranges = ranges;
    this.entry = entry;
  }

  public Kind kind() {
    return kind;
  }

  /** Empty for a block. In C++ it includes the namespaces and classes, but not the parameters. */
  public String name() {
    return declaration.name;
  }

  /** Where the function is declared. */
  public String file() {
    return declaration.place.file;
  }

  public int line() {
    return declaration.place.line;
  }

  public Type returnType() {
    return declaration.returnType;
  }

  /** For an inlined copy, where the call is written. */
  public String callFile() {
    return call.file;
  }

  public int callLine() {
    return call.line;
  }

  /** A function's type, with its named parameters. */
  public Type type() {
    Type type = Type.function(returnType(), 1);
    variables.stream()
        .filter(Variable::isParameter)
        .forEach(
            parameter ->
                type.addMember(new Type.Member(parameter.name(), parameter.type(), 0, 0, 0)));
    return type;
  }

  /** The address of the first instruction to run. */
  public int entry() {
    return entry;
  }

  /** The addresses of its code. There is at least one range. */
  public List<Range> ranges() {
    return ranges;
  }

  public boolean contains(int address) {
    return ranges.stream().anyMatch(range -> range.contains(address));
  }

  /** Null for a function. */
  public @Nullable Scope parent() {
    return parent;
  }

  /** This, or the function or inlined copy that this block is in. */
  public Scope function() {
    return kind == Kind.BLOCK && parent != null ? parent.function() : this;
  }

  /** Its own arguments and locals, in the order of the source. */
  public List<Variable> variables() {
    return Collections.unmodifiableList(variables);
  }

  public List<Scope> children() {
    return Collections.unmodifiableList(children);
  }

  CompilationUnit unit() {
    return declaration.unit;
  }

  public void addVariable(Variable variable) {
    variables.add(variable);
  }

  void addChild(Scope child) {
    children.add(child);
    child.ranges.forEach(range -> childAt.put(range, child));
  }

  Scope innermostAt(int address) {
    return childAt.at(address).map(child -> child.innermostAt(address)).orElse(this);
  }
}
