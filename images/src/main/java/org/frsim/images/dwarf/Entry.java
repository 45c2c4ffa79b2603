package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A debugging information entry. Its attributes stay in the section until they are asked for. */
final class Entry {
  private final Unit unit;
  private final int offset;
  private final Abbreviation shape;
  private final int attributesAt;
  private List<Entry> children = List.of();
  private @Nullable Entry parent;

  Entry(Unit unit, int offset, Abbreviation shape, int attributesAt) {
    this.unit = unit;
    this.offset = offset;
    this.shape = shape;
    this.attributesAt = attributesAt;
  }

  Unit unit() {
    return unit;
  }

  int offset() {
    return offset;
  }

  int tag() {
    return shape.tag();
  }

  boolean hasChildren() {
    return shape.hasChildren();
  }

  List<Entry> children() {
    return children;
  }

  @Nullable Entry parent() {
    return parent;
  }

  void add(Entry child) {
    if (children.isEmpty()) {
      children = new ArrayList<>(2);
    }
    children.add(child);
    child.parent = this;
  }

  @Nullable AttributeValue get(int name) {
    List<Abbreviation.Attribute> attributes = shape.attributes();
    for (int i = 0; i < attributes.size(); i++) {
      if (attributes.get(i).name() == name) {
        Cursor in = unit.cursorAt(attributesAt);
        attributes.subList(0, i).forEach(earlier -> unit.read(in, earlier));
        return unit.read(in, attributes.get(i));
      }
    }
    return null;
  }

  boolean has(int name) {
    return get(name) != null;
  }

  long number(int name, long otherwise) {
    AttributeValue value = get(name);
    return value != null
            && (value.kind() == AttributeValue.Kind.NUMBER
                || value.kind() == AttributeValue.Kind.ADDRESS)
        ? value.number()
        : otherwise;
  }

  /** The value of a string attribute, or an empty string. */
  String text(int name) {
    AttributeValue value = get(name);
    return value == null ? "" : unit.sections().chargeFor(value.text());
  }
}
