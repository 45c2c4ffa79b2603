package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.images.debuginfo.NameText;
import org.jspecify.annotations.Nullable;

/** All of an image's entries, and the references between them. */
final class Entries {
  private static final int MAX_ORIGINS = 8;

  private final Map<Integer, Entry> byOffset = new HashMap<>();
  private final List<Entry> roots = new ArrayList<>();

  Entries(Sections sections, List<Unit> units) {
    for (Unit unit : units) {
      sections.attempt(() -> roots.add(unit.readTree(byOffset)));
    }
  }

  List<Entry> roots() {
    return roots;
  }

  @Nullable Entry follow(Entry entry, int attribute) {
    AttributeValue value = entry.get(attribute);
    return value != null && value.kind() == AttributeValue.Kind.REFERENCE
        ? byOffset.get((int) value.number())
        : null;
  }

  /** An entry's name. In C++ the names of the namespaces and classes around it come first. */
  String qualifiedName(Entry entry) {
    Entry declaration = holderOf(entry, Dw.AT_NAME);
    String name = declaration.text(Dw.AT_NAME);
    if (name.isEmpty() || !entry.unit().isCpp()) {
      return name;
    }
    for (Entry outer = declaration.parent();
        outer != null && canQualify(outer);
        outer = outer.parent()) {
      boolean transparent = outer.tag() == Dw.TAG_ENUMERATION && !outer.has(Dw.AT_ENUM_CLASS);
      String qualifier = transparent ? "" : outer.text(Dw.AT_NAME);
      if (!qualifier.isEmpty() && name.length() < NameText.MAX_BYTES) {
        name = qualifier + "::" + name;
      }
    }
    return entry.unit().sections().chargeFor(name);
  }

  /**
   * Whether an entry is a namespace, class or enumeration, whose name qualifies those inside it.
   */
  static boolean canQualify(Entry entry) {
    return switch (entry.tag()) {
      case Dw.TAG_NAMESPACE, Dw.TAG_CLASS, Dw.TAG_STRUCTURE, Dw.TAG_UNION, Dw.TAG_ENUMERATION ->
          true;
      default -> false;
    };
  }

  /** The entry itself, or else the origin or declaration from which it inherits the attribute. */
  Entry holderOf(Entry entry, int attribute) {
    Entry holder = entry;
    for (int i = 0; i < MAX_ORIGINS && !holder.has(attribute); i++) {
      Entry next = follow(holder, Dw.AT_ABSTRACT_ORIGIN);
      next = next != null ? next : follow(holder, Dw.AT_SPECIFICATION);
      if (next == null) {
        break;
      }
      holder = next;
    }
    return holder;
  }
}
