package org.frsim.app;

import org.frsim.app.cli.Console;
import org.frsim.app.cli.Option;
import org.frsim.images.Program;
import org.frsim.images.SymbolFile;

/** The {@code --symbols FILE} option of the commands that read an image without running it. */
final class SymbolFilesOption {
  final Option option =
      Option.value(
              "--symbols",
              "FILE",
              "Take names from a link map, an nm listing, or an ELF or .abs file.")
          .reading();

  Program addTo(Program program, Console console) {
    Program named = program.withSymbols(option.texts().stream().map(SymbolFile::read).toList());
    named.warnings().forEach(warning -> console.say("warning: " + warning));
    return named;
  }
}
