package org.frsim.images.dwarf;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.frsim.images.debuginfo.Declarations;
import org.frsim.images.debuginfo.Range;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Variable;
import org.jspecify.annotations.Nullable;

/** Makes functions, blocks and variables from an image's entries. */
final class ScopeReader {
  /** DW_OP_addr and four bytes of 0. */
  private static final long AT_ADDRESS_ZERO = 0x03_00000000L;

  private final Sections sections;
  private final Entries entries;
  private final TypeReader types;
  private final Declarations found;

  private ScopeReader(Sections sections, Entries entries, Declarations found) {
    this.sections = sections;
    this.entries = entries;
    this.found = found;
    types = new TypeReader(entries);
  }

  static void read(Sections sections, List<Unit> units, Declarations found) {
    new ScopeReader(sections, new Entries(sections, units), found).readAll();
  }

  private void readAll() {
    entries.roots().forEach(root -> sections.attempt(() -> types.index(root)));
    for (Entry root : entries.roots()) {
      for (Entry entry : root.children()) {
        sections.attempt(() -> readTopLevel(entry));
      }
    }
    types.finish(sections, found);
  }

  private void readTopLevel(Entry entry) {
    if (entry.tag() == Dw.TAG_SUBPROGRAM) {
      readScope(entry, Scope.Kind.FUNCTION, null, entry);
    } else if ((entry.tag() == Dw.TAG_VARIABLE && isDefined(entry)) || isDeclaredConstant(entry)) {
      found.addGlobal(
          variable(entry, null), entries.holderOf(entry, Dw.AT_EXTERNAL).has(Dw.AT_EXTERNAL));
    } else if (entry.unit().isCpp() && Entries.canQualify(entry)) {
      entry.children().forEach(child -> sections.attempt(() -> readTopLevel(child)));
    }
  }

  /**
   * A C++ constant in a class or namespace needs no definition, as its declaration has the value.
   */
  private static boolean isDeclaredConstant(Entry entry) {
    return (entry.tag() == Dw.TAG_VARIABLE || entry.tag() == Dw.TAG_MEMBER)
        && entry.has(Dw.AT_CONST_VALUE);
  }

  /** The linker gives address 0 to a variable that it discards. */
  private static boolean isDefined(Entry variable) {
    AttributeValue location = variable.get(Dw.AT_LOCATION);
    Cursor code = location == null ? null : location.block();
    return !variable.has(Dw.AT_DECLARATION)
        && (code == null || code.remaining() != 5 || code.number(5) != AT_ADDRESS_ZERO);
  }

  private void readScope(Entry entry, Scope.Kind kind, @Nullable Scope parent, Entry function) {
    List<Range> ranges = AddressLists.rangesOf(entry);
    Scope scope = parent;
    if (!ranges.isEmpty() && (parent != null || kind == Scope.Kind.FUNCTION)) {
      sections.charge();
      Scope.Declaration declaration =
          new Scope.Declaration(
              entries.qualifiedName(entry), placeOf(entry), types.typeOf(entry), entry.unit());
      Scope.Place call =
          found.place(
              entry.unit().file(entry.number(Dw.AT_CALL_FILE, -1)),
              (int) entry.number(Dw.AT_CALL_LINE, 0));
      int offset = sections.addressOffset();
      int start = (int) entry.number(Dw.AT_ENTRY_PC, ranges.get(0).start() - offset) + offset;
      scope = new Scope(kind, parent, declaration, call, ranges, start);
      found.addScope(scope);
      for (Entry local : localsOf(entry)) {
        scope.addVariable(variable(local, function));
      }
    }
    for (Entry child : entry.children()) {
      switch (child.tag()) {
        case Dw.TAG_SUBPROGRAM -> readScope(child, Scope.Kind.FUNCTION, null, child);
        case Dw.TAG_INLINED -> readScope(child, Scope.Kind.INLINED, scope, function);
        case Dw.TAG_BLOCK -> readScope(child, Scope.Kind.BLOCK, scope, function);
        default -> {}
      }
    }
  }

  /**
   * A copy of a function lists its variables in any order, and leaves out static ones and those
   * that were optimized out. The original has them all.
   */
  private List<Entry> localsOf(Entry scope) {
    Map<Entry, Entry> byOriginal = new LinkedHashMap<>();
    Entry original = entries.follow(scope, Dw.AT_ABSTRACT_ORIGIN);
    for (Entry holder : original == null ? List.of(scope) : List.of(original, scope)) {
      for (Entry child : holder.children()) {
        sections.charge();
        if ((child.tag() == Dw.TAG_VARIABLE || child.tag() == Dw.TAG_PARAMETER)
            && isDefined(child)) {
          byOriginal.put(entries.holderOf(child, Dw.AT_NAME), child);
        }
      }
    }
    return byOriginal.entrySet().stream()
        .filter(local -> local.getKey().has(Dw.AT_NAME))
        .map(Map.Entry::getValue)
        .toList();
  }

  private Variable variable(Entry entry, @Nullable Entry function) {
    Entry located = entries.holderOf(entry, Dw.AT_LOCATION);
    if (!located.has(Dw.AT_LOCATION)) {
      located = entries.holderOf(entry, Dw.AT_CONST_VALUE);
    }
    Type type = types.typeOf(entry);
    return new Variable(
        entries.qualifiedName(entry),
        type,
        placeOf(entry).file(),
        entry.tag() == Dw.TAG_PARAMETER,
        entry.unit(),
        new DwarfLocator(located, function, type.size()));
  }

  private Scope.Place placeOf(Entry entry) {
    Entry withFile = entries.holderOf(entry, Dw.AT_DECL_FILE);
    return found.place(
        withFile.unit().file(withFile.number(Dw.AT_DECL_FILE, -1)),
        (int) entries.holderOf(entry, Dw.AT_DECL_LINE).number(Dw.AT_DECL_LINE, 0));
  }
}
