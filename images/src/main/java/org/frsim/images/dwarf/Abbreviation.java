package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The layout that many entries share: a tag, and the name and form of each attribute. */
record Abbreviation(int tag, boolean hasChildren, List<Attribute> attributes) {
  private static final int MAX_ATTRIBUTES = 64;

  /** The constant is set for a value that the abbreviation itself holds. */
  record Attribute(int name, int form, @Nullable AttributeValue constant) {}

  static Map<Long, Abbreviation> readTable(Cursor in, Sections sections) {
    Map<Long, Abbreviation> table = new HashMap<>();
    for (long code = in.uleb(); code != 0; code = in.uleb()) {
      sections.charge();
      table.put(code, new Abbreviation((int) in.uleb(), in.u8() != 0, attributes(in, sections)));
    }
    return table;
  }

  private static List<Attribute> attributes(Cursor in, Sections sections) {
    List<Attribute> attributes = new ArrayList<>();
    while (attributes.size() <= MAX_ATTRIBUTES) {
      int name = (int) in.uleb();
      int form = (int) in.uleb();
      if (name == 0 && form == 0) {
        return attributes;
      }
      sections.charge();
      AttributeValue constant =
          form == AttributeValue.FORM_IMPLICIT_CONST ? AttributeValue.number(in.sleb()) : null;
      attributes.add(new Attribute(name, form, constant));
    }
    throw in.damage("an entry has more than " + MAX_ATTRIBUTES + " attributes");
  }
}
