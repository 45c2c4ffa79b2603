package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.frsim.images.debuginfo.DebugInfoReader;
import org.frsim.images.debuginfo.Declarations;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.Range;

/** Reads the DWARF sections of one ELF file. */
public final class DwarfReader implements DebugInfoReader {
  /** Gives access to an ELF file's sections. */
  public interface SectionSource {
    /** The section's bytes, or none if it is missing or damaged. Damage is reported. */
    byte[] contents(String name, Consumer<String> problems);
  }

  private final Sections sections;
  private List<Unit> units = List.of();

  /**
   * Prepares to read a file.
   *
   * @param memory the addresses that the program occupies, as linked
   * @param addressOffset added to every address, for a program that runs elsewhere
   */
  public DwarfReader(String file, SectionSource source, List<Range> memory, int addressOffset) {
    sections = new Sections(file, source, memory, addressOffset);
  }

  @Override
  public List<Line> readLines() {
    List<Line> rows = new ArrayList<>();
    Set<Long> programsRun = new HashSet<>();
    units = Unit.readAll(sections);
    units.forEach(unit -> sections.attempt(() -> readLines(unit, programsRun, rows)));
    int offset = sections.addressOffset();
    rows.replaceAll(
        row ->
            offset == 0
                ? row
                : new Line(
                    row.address() + offset,
                    row.end() + offset,
                    row.file(),
                    row.line(),
                    row.statement()));
    return rows;
  }

  @Override
  public void readDeclarations(Declarations found) {
    ScopeReader.read(sections, units, found);
  }

  @Override
  public List<String> problems() {
    return sections.problems();
  }

  private static void readLines(Unit unit, Set<Long> programsRun, List<Line> rows) {
    Entry root = unit.readRoot();
    long offset = root.number(Dw.AT_STMT_LIST, -1);
    if (offset >= 0) {
      LineProgram program = new LineProgram(unit.sections(), offset, root.text(Dw.AT_COMP_DIR));
      unit.setFiles(program.files());
      if (programsRun.add(offset)) {
        program.run(rows);
      }
    }
  }
}
