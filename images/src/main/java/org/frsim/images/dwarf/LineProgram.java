package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.SourcePaths;
import org.jspecify.annotations.Nullable;

/** Runs one unit's program in {@code .debug_line} (DWARF 5, section 6.2). */
final class LineProgram {
  private static final int CONTENT_PATH = 1;
  private static final int CONTENT_DIRECTORY = 2;

  private record Name(String path, long directory) {}

  private final Sections sections;
  private final Cursor in;
  private final List<String> directories = new ArrayList<>();
  private final List<String> files = new ArrayList<>();
  private final int addressUnit;
  private final boolean statementByDefault;
  private final int lineBase;
  private final int lineRange;
  private final int opcodeBase;
  private final byte[] operandCounts;

  private final List<Line> sequence = new ArrayList<>();
  private @Nullable Line open;
  private int address;
  private long file;
  private int line;
  private boolean statement;

  LineProgram(Sections sections, long offset, String compileDirectory) {
    this.sections = sections;
    in = sections.open(".debug_line").at(offset).takeUnit();
    int version = in.u16();
    if (version < 2 || version > 5) {
      throw in.damage("line table version " + version + " is not supported");
    }
    in.skip(version == 5 ? 2 : 0);
    Cursor header = in.take(in.number(4));
    addressUnit = header.u8();
    header.skip(version >= 4 ? 1 : 0);
    statementByDefault = header.u8() != 0;
    lineBase = (byte) header.u8();
    lineRange = header.u8();
    opcodeBase = header.u8();
    if (lineRange == 0) {
      throw header.damage("the line range is 0");
    }
    operandCounts = header.take(opcodeBase - 1L).rest();
    if (version == 5) {
      readNames(header).forEach(name -> addDirectory(compileDirectory, name.path));
      readNames(header).forEach(this::addFile);
    } else {
      readOldNames(header, compileDirectory);
    }
  }

  /** Paths by file number. */
  List<String> files() {
    return files;
  }

  /** Adds each whole sequence to the list, even if a later one turns out to be damaged. */
  void run(List<Line> lines) {
    startSequence();
    while (in.hasMore()) {
      int opcode = in.u8();
      if (opcode >= opcodeBase) {
        advance((opcode - opcodeBase) / lineRange);
        line += lineBase + (opcode - opcodeBase) % lineRange;
        addRow();
      } else if (opcode == 0) {
        runExtended(in.take(in.uleb()), lines);
      } else {
        runStandard(opcode);
      }
    }
  }

  private void runStandard(int opcode) {
    switch (opcode) {
      case 1 -> addRow();
      case 2 -> advance((int) in.uleb());
      case 3 -> line += (int) in.sleb();
      case 4 -> file = in.uleb();
      case 6 -> statement = !statement;
      case 8 -> advance((255 - opcodeBase) / lineRange);
      case 9 -> address += in.u16();
      default -> {
        for (int i = 0; i < (operandCounts[opcode - 1] & 0xff); i++) {
          in.uleb();
        }
      }
    }
  }

  private void runExtended(Cursor operation, List<Line> lines) {
    switch (operation.u8()) {
      case 1 -> {
        closeRow();
        if (!sequence.isEmpty() && sections.isInProgram(sequence.get(0).address())) {
          // Drop a final row that has no code: it would hide the first row of the next sequence.
          sequence.stream().filter(row -> row.address() != address).forEach(lines::add);
        }
        startSequence();
      }
      case 2 -> address = operation.i32();
      case 3 -> addFile(new Name(operation.string(), operation.uleb()));
      default -> {}
    }
  }

  private void startSequence() {
    sequence.clear();
    open = null;
    address = 0;
    file = 1;
    line = 1;
    statement = statementByDefault;
  }

  private void advance(int operations) {
    address += operations * addressUnit;
  }

  private void addRow() {
    if (file < 0 || file >= files.size()) {
      throw in.damage("there is no file number " + file);
    }
    sections.charge();
    String path = files.get((int) file);
    boolean continuesStatement =
        open != null
            && open.statement()
            && open.address() == address
            && open.line() == line
            && open.file().equals(path);
    closeRow();
    open = new Line(address, address, path, line, statement || continuesStatement);
  }

  private void closeRow() {
    if (open != null && open.line() > 0 && Integer.compareUnsigned(open.address(), address) <= 0) {
      sequence.add(new Line(open.address(), address, open.file(), open.line(), open.statement()));
    }
  }

  private void readOldNames(Cursor header, String compileDirectory) {
    directories.add(compileDirectory);
    for (String path = header.string(); !path.isEmpty(); path = header.string()) {
      addDirectory(compileDirectory, path);
    }
    files.add("");
    for (String path = header.string(); !path.isEmpty(); path = header.string()) {
      addFile(new Name(path, header.uleb()));
      header.uleb();
      header.uleb();
    }
  }

  private List<Name> readNames(Cursor header) {
    int[] format = new int[2 * header.u8()];
    Arrays.setAll(format, i -> (int) header.uleb());
    List<Name> names = new ArrayList<>();
    for (long count = header.uleb(); count > 0; count--) {
      sections.charge();
      String path = "";
      long directory = 0;
      for (int i = 0; i < format.length; i += 2) {
        AttributeValue value = AttributeValue.read(header, format[i + 1], 0, sections);
        String text = sections.chargeFor(value.text());
        path = format[i] == CONTENT_PATH ? text : path;
        directory = format[i] == CONTENT_DIRECTORY ? value.number() : directory;
      }
      names.add(new Name(path, directory));
    }
    return names;
  }

  private void addDirectory(String compileDirectory, String path) {
    boolean isCompileDirectory = directories.isEmpty() && path.equals(compileDirectory);
    directories.add(
        sections.chargeFor(
            isCompileDirectory ? path : SourcePaths.resolve(compileDirectory, path)));
  }

  private void addFile(Name name) {
    boolean known = name.directory >= 0 && name.directory < directories.size();
    String directory = known ? directories.get((int) name.directory) : "";
    files.add(sections.chargeFor(SourcePaths.resolve(directory, name.path)));
  }
}
