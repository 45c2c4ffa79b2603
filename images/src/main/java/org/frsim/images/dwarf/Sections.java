package org.frsim.images.dwarf;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.frsim.images.debuginfo.Range;
import org.frsim.images.debuginfo.RangeMap;
import org.frsim.images.debuginfo.ReadBudget;

/** One file's DWARF sections, the damage found in them, and the memory budget for reading them. */
final class Sections {
  private static final int MAX_PROBLEMS = 20;

  private final String file;
  private final DwarfReader.SectionSource source;
  private final int addressOffset;
  private final List<String> problems = new ArrayList<>();
  private final Map<String, byte[]> contents = new HashMap<>();
  private final RangeMap<Range> memory = new RangeMap<>();
  private final ReadBudget budget = new ReadBudget();

  Sections(String file, DwarfReader.SectionSource source, List<Range> ranges, int addressOffset) {
    this.file = file;
    this.source = source;
    this.addressOffset = addressOffset;
    ranges.forEach(range -> memory.put(range, range));
  }

  synchronized Cursor open(String name) {
    return new Cursor(
        name, contents.computeIfAbsent(name, unused -> source.contents(name, this::note)));
  }

  /** What to add to an address in the file to get the address at which the program runs. */
  int addressOffset() {
    return addressOffset;
  }

  /** False for code that the linker discarded, whose entries remain with addresses near 0. */
  boolean isInProgram(int address) {
    return memory.at(address).isPresent();
  }

  /** Charges the budget for one more object. */
  void charge() {
    chargeFor("");
  }

  /** Charges the budget for a string, and returns it. */
  String chargeFor(String text) {
    if (!budget.charge(text.length())) {
      throw new DwarfException("debug information: " + ReadBudget.EXCEEDED);
    }
    return text;
  }

  /** Reads one part. If that part is damaged, records the cause so that the rest can be read. */
  synchronized void attempt(Runnable part) {
    try {
      part.run();
    } catch (DwarfException e) {
      note(file + ", " + e.getMessage());
    }
  }

  synchronized List<String> problems() {
    return List.copyOf(problems);
  }

  private void note(String problem) {
    if (problems.size() < MAX_PROBLEMS && !problems.contains(problem)) {
      problems.add(problem);
    }
  }
}
