package org.frsim.images;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;

/** Reads an ELF symbol table. Damaged entries are left out. */
final class ElfSymbols {
  private static final int ENTRY_SIZE = 16;
  private static final int ABSOLUTE = 0xfff1;
  private static final int MAX_SYMBOLS = 500_000;
  private static final int MAX_NAME_CHARACTERS = 32 << 20;
  private static final int TYPE_OBJECT = 1;
  private static final int TYPE_FUNCTION = 2;

  private ElfSymbols() {}

  static Symbols read(ElfFile elf) {
    for (ElfFile.Header table : elf.headers()) {
      if (table.type() == ElfFile.SYMBOL_TABLE && elf.holds(table)) {
        return new Symbols(endAtNextSymbol(entries(elf, table)));
      }
    }
    return Symbols.NONE;
  }

  /** An entry whose size, if it was not given, reaches to the end of its section. */
  private record Entry(Symbol symbol, boolean sized) {}

  private static List<Entry> entries(ElfFile elf, ElfFile.Header table) {
    ByteBuffer data = ByteBuffer.wrap(elf.bytes());
    List<Entry> entries = new ArrayList<>();
    int count = Math.min(table.size() / ENTRY_SIZE, MAX_SYMBOLS);
    int characters = 0;
    for (int i = 0; i < count && characters < MAX_NAME_CHARACTERS; i++) {
      int at = table.offset() + i * ENTRY_SIZE;
      String name = elf.string(table.link(), data.getInt(at));
      int address = data.getInt(at + 4);
      int size = data.getInt(at + 8);
      int type = data.get(at + 12) & 0xf;
      boolean global = (data.get(at + 12) & 0xf0) != 0;
      int index = data.getChar(at + 14);
      characters += name.length();
      if (name.isEmpty() || name.startsWith(".L") || type > TYPE_FUNCTION || index == 0) {
        continue;
      }
      if (index == ABSOLUTE) {
        entries.add(new Entry(new Symbol(name, address, 0, Symbol.Kind.CONSTANT, global), true));
      } else if (index < elf.headers().size()) {
        ElfFile.Header section = elf.headers().get(index);
        int room = section.size() - (address - section.address());
        // The linker may leave a symbol in a section that is not loaded, where it names no memory.
        if (room < 0 || room > section.size() || !section.takesMemory()) {
          room = 0;
        }
        int extent = size > 0 ? Math.min(size, room) : room;
        entries.add(
            new Entry(new Symbol(name, address, extent, kind(type, section), global), size > 0));
      }
    }
    return entries;
  }

  private static Symbol.Kind kind(int type, ElfFile.Header section) {
    return switch (type) {
      case TYPE_FUNCTION -> Symbol.Kind.FUNCTION;
      case TYPE_OBJECT -> Symbol.Kind.OBJECT;
      default -> section.isCode() ? Symbol.Kind.CODE_LABEL : Symbol.Kind.DATA_LABEL;
    };
  }

  private static List<Symbol> endAtNextSymbol(List<Entry> entries) {
    TreeSet<Long> starts = new TreeSet<>();
    for (Entry entry : entries) {
      if (entry.symbol.size() != 0) {
        starts.add(Integer.toUnsignedLong(entry.symbol.address()));
      }
    }
    List<Symbol> symbols = new ArrayList<>();
    for (Entry entry : entries) {
      Symbol symbol = entry.symbol;
      long start = Integer.toUnsignedLong(symbol.address());
      Long next = entry.sized ? null : starts.higher(start);
      int size = next == null ? symbol.size() : (int) Math.min(symbol.size(), next - start);
      symbols.add(
          new Symbol(symbol.name(), symbol.address(), size, symbol.kind(), symbol.global()));
    }
    return symbols;
  }
}
