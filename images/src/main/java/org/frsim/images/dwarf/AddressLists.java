package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.List;
import org.frsim.images.debuginfo.Range;
import org.jspecify.annotations.Nullable;

/** Range lists and location lists, which differ only in an expression after each range. */
final class AddressLists {
  /** One item of a list; in a range list the expression is empty. */
  private record Item(Range range, Cursor expression) {}

  private final Cursor in;
  private final boolean dwarf5;
  private final boolean locations;
  private int base;

  private AddressLists(Unit unit, long offset, boolean locations) {
    this.locations = locations;
    dwarf5 = unit.version() >= 5;
    String oldName = locations ? ".debug_loc" : ".debug_ranges";
    String newName = locations ? ".debug_loclists" : ".debug_rnglists";
    in = unit.sections().open(dwarf5 ? newName : oldName).at(offset);
    base = unit.baseAddress();
  }

  /** The code of a function or block, without the parts that the linker discarded. */
  static List<Range> rangesOf(Entry entry) {
    Sections sections = entry.unit().sections();
    List<Range> ranges = new ArrayList<>();
    AttributeValue list = entry.get(Dw.AT_RANGES);
    AttributeValue high = entry.get(Dw.AT_HIGH_PC);
    if (list != null) {
      AddressLists items = new AddressLists(entry.unit(), list.number(), false);
      for (Item item = items.next(); item != null; item = items.next()) {
        sections.charge();
        ranges.add(item.range);
      }
    } else if (high != null) {
      int low = (int) entry.number(Dw.AT_LOW_PC, 0);
      ranges.add(
          new Range(
              low, (int) high.number() + (high.kind() == AttributeValue.Kind.ADDRESS ? 0 : low)));
    }
    return ranges.stream()
        .filter(range -> !range.isEmpty() && sections.isInProgram(range.start()))
        .map(
            range ->
                new Range(
                    range.start() + sections.addressOffset(),
                    range.end() + sections.addressOffset()))
        .toList();
  }

  /** The expression that a location attribute has for an address, if any. */
  static @Nullable Cursor expressionAt(Unit unit, AttributeValue location, int pc) {
    if (location.kind() != AttributeValue.Kind.NUMBER) {
      return location.block();
    }
    AddressLists items = new AddressLists(unit, location.number(), true);
    for (Item item = items.next(); item != null; item = items.next()) {
      if (!item.range.isEmpty() && item.range.contains(pc)) {
        return item.expression;
      }
    }
    return null;
  }

  private @Nullable Item next() {
    return dwarf5 ? nextDwarf5() : nextDwarf2();
  }

  private @Nullable Item nextDwarf2() {
    int start = in.i32();
    int end = in.i32();
    if (start == -1) {
      return newBase(end);
    }
    return start == 0 && end == 0 ? null : item(base + start, base + end);
  }

  private @Nullable Item nextDwarf5() {
    int kind = in.u8();
    // Location lists number their later kinds one higher, having a default location at 5.
    return switch (locations && kind > 5 ? kind - 1 : locations && kind == 5 ? -1 : kind) {
      case 0 -> null;
      case -1 -> item(0, -1);
      case 4 -> item(base + (int) in.uleb(), base + (int) in.uleb());
      case 5 -> newBase(in.i32());
      case 6 -> item(in.i32(), in.i32());
      case 7 -> {
        int start = in.i32();
        yield item(start, start + (int) in.uleb());
      }
      default -> throw in.damage("list entries of kind " + kind + " are not supported");
    };
  }

  private Item newBase(int address) {
    base = address;
    return new Item(new Range(0, 0), in.take(0));
  }

  private Item item(int start, int end) {
    return new Item(new Range(start, end), in.take(!locations ? 0 : dwarf5 ? in.uleb() : in.u16()));
  }
}
