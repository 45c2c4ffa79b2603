package org.frsim.images.dwarf;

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
  record Place(String file, int line) {}

  /** What the source says of a function. */
  record Declaration(String name, Place place, Type returnType) {}

  private final Kind kind;
  private final @Nullable Scope parent;
  private final Declaration declaration;
  private final Place call;
  private final List<Range> ranges;
  private final int entry;
  private final Unit unit;
  private final List<Variable> variables = new ArrayList<>(0);
  private final List<Scope> children = new ArrayList<>(0);
  private final RangeMap<Scope> childAt = new RangeMap<>();

  Scope(
      Kind kind,
      @Nullable Scope parent,
      Declaration declaration,
      Entry source,
      List<Range> ranges) {
    this.kind = kind;
    this.parent = parent;
    this.declaration = declaration;
    this.ranges = ranges;
    unit = source.unit();
    entry = (int) source.number(Dw.AT_ENTRY_PC, ranges.get(0).start());
    call =
        new Place(
            unit.file(source.number(Dw.AT_CALL_FILE, -1)), (int) source.number(Dw.AT_CALL_LINE, 0));
  }

  public Kind kind() {
    return kind;
  }

  /** Empty for a block. */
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
    Type type = new Type(Type.Kind.FUNCTION, "", 1, returnType(), -1);
    variables.stream()
        .filter(Variable::isParameter)
        .forEach(
            parameter -> type.add(new Type.Member(parameter.name(), parameter.type(), 0, 0, 0)));
    return type;
  }

  /** The address of the first instruction to run. */
  public int entry() {
    return entry;
  }

  /** Never none. */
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

  Unit unit() {
    return unit;
  }

  void add(Variable variable) {
    variables.add(variable);
  }

  void add(Scope child) {
    children.add(child);
    child.ranges.forEach(range -> childAt.put(range, child));
  }

  Scope innermostAt(int address) {
    return childAt.at(address).map(child -> child.innermostAt(address)).orElse(this);
  }
}
