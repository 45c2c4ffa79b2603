package org.frsim.images.dwarf;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The call frame information in {@code .debug_frame} (DWARF 5, section 6.4). */
final class CallFrames {
  private static final int MAX_INSTRUCTION_BYTES = 1 << 16;
  private static final int MAX_REGISTERS = 64;

  private record Description(Cursor common, Cursor instructions, int start) {}

  private final RangeMap<Description> descriptions = new RangeMap<>();

  void add(Sections sections) {
    Cursor in = sections.open(".debug_frame");
    sections.attempt(
        () -> {
          while (in.hasMore()) {
            sections.spend();
            Cursor entry = in.takeUnit();
            int common = entry.hasMore() ? entry.i32() : -1;
            if (common != -1) {
              int start = entry.i32();
              Range range = new Range(start, start + entry.i32());
              if (sections.isInProgram(start)) {
                descriptions.put(range, new Description(in.at(common).takeUnit(), entry, start));
              }
            }
          }
        });
  }

  /** Empty, too, if the description is damaged or needs more than a rule can say. */
  Optional<UnwindRule> at(int address) {
    try {
      return descriptions.at(address).map(found -> new Row(found.start, address).run(found));
    } catch (DwarfException e) {
      return Optional.empty();
    }
  }

  /** The row of the table for one address. */
  private static final class Row {
    private final int target;
    private final Deque<UnwindRule> remembered = new ArrayDeque<>();
    private final Map<Integer, Integer> saved = new HashMap<>();
    private int address;
    private int codeUnit;
    private int dataUnit;
    private int register;
    private int offset;

    Row(int start, int target) {
      address = start;
      this.target = target;
    }

    UnwindRule run(Description description) {
      Cursor common = description.common.at(description.common.position() + 4L);
      int version = common.u8();
      if (common.u8() != 0) {
        throw common.damage("augmentations are not supported");
      }
      common.skip(version >= 4 ? 2 : 0);
      codeUnit = (int) common.uleb();
      dataUnit = (int) common.sleb();
      common.uleb();
      run(common);
      run(description.instructions.at(description.instructions.position()));
      return rule();
    }

    private void run(Cursor in) {
      int start = in.position();
      while (in.hasMore() && Integer.compareUnsigned(address, target) <= 0) {
        if (in.position() - start > MAX_INSTRUCTION_BYTES || saved.size() > MAX_REGISTERS) {
          throw in.damage("the description is too large");
        }
        int opcode = in.u8();
        switch (opcode >> 6) {
          case 1 -> address += (opcode & 0x3f) * codeUnit;
          case 2 -> saved.put(opcode & 0x3f, (int) in.uleb() * dataUnit);
          case 3 -> saved.remove(opcode & 0x3f);
          default -> step(opcode, in);
        }
      }
    }

    private void step(int opcode, Cursor in) {
      switch (opcode) {
        case 0x00 -> {}
        case 0x01 -> address = in.i32();
        case 0x02, 0x03, 0x04 -> address += (int) in.number(1 << (opcode - 2)) * codeUnit;
        case 0x05 -> saved.put((int) in.uleb(), (int) in.uleb() * dataUnit);
        case 0x11 -> saved.put((int) in.uleb(), (int) in.sleb() * dataUnit);
        case 0x06, 0x07, 0x08 -> saved.remove((int) in.uleb());
        case 0x09 -> {
          saved.remove((int) in.uleb());
          in.uleb();
        }
        case 0x0a -> remembered.push(rule());
        case 0x0b -> restore(in);
        case 0x0c, 0x12 -> {
          register = (int) in.uleb();
          step(opcode == 0x0c ? 0x0e : 0x13, in);
        }
        case 0x0d -> register = (int) in.uleb();
        case 0x0e -> offset = (int) in.uleb();
        case 0x13 -> offset = (int) in.sleb() * dataUnit;
        case 0x2e -> in.uleb();
        default -> throw in.damage("instruction " + opcode + " is not supported");
      }
    }

    private void restore(Cursor in) {
      UnwindRule rule = remembered.poll();
      if (rule == null) {
        throw in.damage("there is no state to restore");
      }
      register = rule.cfaRegister();
      offset = rule.cfaOffset();
      saved.clear();
      saved.putAll(rule.savedAt());
    }

    private UnwindRule rule() {
      return new UnwindRule(register, offset, Map.copyOf(saved));
    }
  }
}
