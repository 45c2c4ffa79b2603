package org.frsim.app;

import java.util.Locale;
import org.frsim.app.cli.Console;
import org.frsim.core.Hex;
import org.frsim.debug.code.CodeMap;
import org.frsim.debug.code.Strings;
import org.frsim.debug.code.VectorTable;
import org.frsim.images.Program;
import org.frsim.images.Section;

/** The lists of {@code frsim info} that come from analysing an image's code. */
final class CodeReport {
  private final CodeMap map;
  private final Console console;

  CodeReport(CodeMap map, Console console) {
    this.map = map;
    this.console = console;
  }

  /** Warns if the program is too large to be analysed whole. */
  static CodeMap analyse(Program program, Console console) {
    CodeMap map = new CodeMap(program);
    if (!map.isComplete()) {
      console.say("warning: the search for functions stopped at its limit, so some are missing");
    }
    return map;
  }

  void listVectors() {
    if (map.vectorTables().isEmpty()) {
      console.print("vectors: the image has no vector table");
    }
    for (VectorTable table : map.vectorTables()) {
      console.print("vectors, with TBR at " + Hex.word(table.address()) + ":");
      int first = 0;
      while (first < VectorTable.VECTORS) {
        int last = first;
        while (first > VectorTable.MODE
            && last + 1 < VectorTable.VECTORS
            && table.handler(map.memory(), last + 1) == table.handler(map.memory(), first)) {
          last++;
        }
        listVectors(table, first, last);
        first = last + 1;
      }
    }
  }

  void listFunctions() {
    for (Section moved : map.movedSections()) {
      console.print(
          "the bytes loaded at "
              + Hex.word(moved.loadAddress())
              + " run at "
              + Hex.word(moved.address())
              + ", to judge by their calls");
    }
    console.print("functions:");
    for (CodeMap.Function function : map.functions()) {
      console.print(
          String.format(
              "  %s %10d  %-8s  %s",
              Hex.word(function.address()),
              function.size(),
              function.evidence().name().toLowerCase(Locale.ROOT),
              function.name()));
    }
  }

  void listStrings() {
    console.print("strings:");
    Strings.findIn(map, (address, text) -> console.print("  " + Hex.word(address) + "  " + text));
  }

  /** Lists neighbouring vectors that have the same handler, unless they have none. */
  private void listVectors(VectorTable table, int first, int last) {
    int handler = table.handler(map.memory(), first);
    int entry = table.entryAddress(first);
    String meaning;
    if (!map.memory().contains(entry) || map.isCode(entry)) {
      return;
    } else if (first == VectorTable.MODE) {
      meaning = String.format("mode byte 0x%02x", handler >>> 24);
    } else if (handler == 0 || handler == -1) {
      return;
    } else {
      String otherwise = map.memory().contains(handler) ? "" : "(outside the image)";
      meaning = map.symbols().describe(handler).orElse(otherwise);
    }
    String numbers = first == last ? String.valueOf(first) : first + "-" + last;
    console.print(
        String.format("  %7s  %s  %s", numbers, Hex.word(handler), meaning).stripTrailing());
  }
}
