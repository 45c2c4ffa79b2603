package org.frsim.app;

import java.io.IOException;
import java.util.List;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.FileClashes;
import org.frsim.app.cli.Option;
import org.frsim.debug.code.CodeMap;
import org.frsim.debug.code.VectorTable;
import org.frsim.images.ElfWriter;
import org.frsim.images.Program;
import org.frsim.images.Symbols;
import org.frsim.support.AtomicFile;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/** {@code frsim export}: an image with all its known and found symbols, for other tools. */
final class ExportCommand implements Command {
  private final Console console;
  private final Option elf = Option.output("--elf", "Write an ELF file, for objdump and Ghidra.");
  private final SymbolFilesOption symbolFiles = new SymbolFilesOption();

  ExportCommand(Console console) {
    this.console = console;
  }

  @Override
  public Usage usage() {
    return new Usage(
        "Write an image with its known and found symbols.", "IMAGE", RunCommand.ABOUT_IMAGE, 1, 1);
  }

  @Override
  public List<Option> options() {
    return List.of(elf, symbolFiles.option);
  }

  @Override
  public int execute(List<String> operands) {
    if (!elf.isSet()) {
      throw new UsageException("export needs --elf FILE");
    }
    FileClashes.refuse(options(), operands);
    Program program = symbolFiles.addTo(Program.read(operands), console);
    CodeMap map = CodeReport.analyse(program, console);
    int reset =
        map.vectorTables().stream()
            .mapToInt(table -> table.handler(map.memory(), VectorTable.RESET))
            .findFirst()
            .orElse(0);
    Symbols symbols = map.symbolsWithData();
    try {
      AtomicFile.write(
          elf.path(),
          ElfWriter.write(
              program.images().get(0),
              map.movedSections(),
              symbols,
              program.entry().orElse(reset)));
    } catch (IOException e) {
      throw elf.wrong(Text.cause(e));
    }
    console.say(
        "wrote "
            + elf.text()
            + " with "
            + symbols.all().size()
            + " symbols, of which "
            + map.functions().size()
            + " are functions");
    return 0;
  }
}
