package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    Value value = entry.get(attribute);
    return value != null && value.kind() == Value.Kind.REFERENCE
        ? byOffset.get((int) value.number())
        : null;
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
