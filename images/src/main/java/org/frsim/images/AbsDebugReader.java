package org.frsim.images;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.frsim.images.debuginfo.DebugInfoReader;
import org.frsim.images.debuginfo.Declarations;
import org.frsim.images.debuginfo.Line;
import org.frsim.images.debuginfo.ReadBudget;

/**
 * Reads the debug part of an {@code .abs} file, which is also the only place that has its symbols.
 * A damaged module is left out.
 */
final class AbsDebugReader implements DebugInfoReader {
  private static final int MAX_PROBLEMS = 20;

  private final String file;
  private final List<AbsModule> modules;
  private final List<AbsRecord> records;
  private final int addressOffset;
  private final List<AbsModuleReader> moduleReaders = new ArrayList<>();
  private final Set<String> problems = new LinkedHashSet<>();

  AbsDebugReader(String file, List<AbsModule> modules, List<AbsRecord> records, int addressOffset) {
    this.file = file;
    this.modules = modules;
    this.records = records;
    this.addressOffset = addressOffset;
  }

  /** Library modules have no debug records, so their code is labelled with the module's name. */
  Symbols readSymbols() {
    SymbolCollector symbols = new SymbolCollector();
    readModules(symbols);
    for (AbsModule module : modules) {
      for (AbsModule.Part part : module.parts()) {
        int address = part.address() + addressOffset;
        if (part.isCode()
            && !part.isRomCopy()
            && part.size() > 0
            && !symbols.hasSymbolAt(address)) {
          symbols.addUnsized(
              new Symbol(module.name(), address, part.size(), Symbol.Kind.CODE_LABEL, false));
        }
      }
    }
    return symbols.toSymbols();
  }

  @Override
  public List<Line> readLines() {
    readModules(new SymbolCollector());
    return moduleReaders.stream().flatMap(module -> module.lines().stream()).toList();
  }

  @Override
  public void readDeclarations(Declarations found) {
    moduleReaders.forEach(module -> attempt(() -> module.addTo(found)));
  }

  @Override
  public List<String> problems() {
    return List.copyOf(problems);
  }

  private void readModules(SymbolCollector symbols) {
    ReadBudget budget = new ReadBudget();
    BitSet seen = new BitSet();
    for (int start = 0, end; start < records.size(); start = end) {
      end = start + 1;
      while (end < records.size() && records.get(end).type() != AbsRecord.DEBUG_MODULE) {
        end++;
      }
      List<AbsRecord> own = records.subList(start, end);
      AbsRecord first = own.get(0);
      if (first.type() == AbsRecord.DEBUG_MODULE) {
        attempt(
            () -> {
              AbsModule module = first.select(0, modules, "module");
              if (seen.get(first.i32(0))) {
                throw first.error("module " + module.name() + " is described twice");
              }
              seen.set(first.i32(0));
              moduleReaders.add(
                  new AbsModuleReader(
                      module,
                      new AbsDeclarationReader(own, budget),
                      addressOffset,
                      symbols,
                      problem -> note(file + ", module " + module.name() + ": " + problem)));
            });
      }
    }
  }

  private void attempt(Runnable part) {
    try {
      part.run();
    } catch (ImageException e) {
      note(e.getMessage() + "; that module's debug information is left out");
    }
  }

  private void note(String problem) {
    if (problems.size() < MAX_PROBLEMS) {
      problems.add(problem);
    }
  }
}
