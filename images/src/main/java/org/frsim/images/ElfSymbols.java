package org.frsim.images;

import java.nio.ByteBuffer;

/** Reads an ELF symbol table. Damaged entries are left out. */
final class ElfSymbols {
  private static final int ENTRY_SIZE = 16;
  private static final int ABSOLUTE = 0xfff1;

  private static final int TYPE_OBJECT = 1;
  private static final int TYPE_FUNCTION = 2;

  private ElfSymbols() {}

  static Symbols read(ElfFile elf) {
    for (ElfFile.Header table : elf.headers()) {
      if (table.type() == ElfFile.SYMBOL_TABLE && elf.holds(table)) {
        return readTable(elf, table);
      }
    }
    return Symbols.NONE;
  }

  private static Symbols readTable(ElfFile elf, ElfFile.Header table) {
    ByteBuffer data = ByteBuffer.wrap(elf.bytes());
    SymbolCollector symbols = new SymbolCollector();
    int count = Math.min(table.size() / ENTRY_SIZE, SymbolCollector.MAX_SYMBOLS);
    for (int i = 0; i < count && !symbols.isFull(); i++) {
      int at = table.offset() + i * ENTRY_SIZE;
      String name = elf.string(table.link(), data.getInt(at));
      int address = data.getInt(at + 4);
      int size = data.getInt(at + 8);
      int type = data.get(at + 12) & 0xf;
      boolean global = (data.get(at + 12) & 0xf0) != 0;
      int index = data.getChar(at + 14);

      if (name.isEmpty() || name.startsWith(".L") || type > TYPE_FUNCTION || index == 0) {
        continue;
      }
      if (index == ABSOLUTE) {
        symbols.add(new Symbol(name, address, 0, Symbol.Kind.CONSTANT, global));
      } else if (index < elf.headers().size()) {
        ElfFile.Header section = elf.headers().get(index);
        int room = section.size() - (address - section.address());
        // The linker may leave a symbol in a section that is not loaded, where it names no memory.
        if (room < 0 || room > section.size() || !section.takesMemory()) {
          room = 0;
        }
        if (size > 0) {
          symbols.add(new Symbol(name, address, Math.min(size, room), kind(type, section), global));
        } else {
          symbols.addUnsized(new Symbol(name, address, room, kind(type, section), global));
        }
      }
    }
    return symbols.toSymbols();
  }

  private static Symbol.Kind kind(int type, ElfFile.Header section) {
    return switch (type) {
      case TYPE_FUNCTION -> Symbol.Kind.FUNCTION;
      case TYPE_OBJECT -> Symbol.Kind.OBJECT;
      default -> Symbol.Kind.label(section.isCode());
    };
  }
}
