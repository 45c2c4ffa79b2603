package org.frsim.app;

import java.util.List;
import org.frsim.app.cli.Command;
import org.frsim.app.cli.Console;
import org.frsim.app.cli.Option;
import org.frsim.emulation.probe.Prober;
import org.frsim.images.Program;

/** {@code frsim probe}: guesses stubs for the hardware that an image expects. */
final class ProbeCommand implements Command {
  private static final int MOST_TRIALS = 100_000;

  private final Console console;
  private final Option board =
      Option.value(
              "--board",
              "NAME|FILE",
              "The board to extend. Default: the built-in one that suits the image best.")
          .reading();
  private final Option entry =
      Option.value(
          "--entry",
          "ADDRESS|SYMBOL",
          "Start here after every reset, instead of at the chip's usual entry.");
  private final Option maxTrials =
      Option.value(
          "--max-trials",
          "N",
          "Try at most this many guesses. Default: " + Prober.DEFAULT_TRIALS + ".");
  private final SymbolFilesOption symbolFiles = new SymbolFilesOption();

  ProbeCommand(Console console) {
    this.console = console;
  }

  @Override
  public Usage usage() {
    return new Usage(
        "Print a board file of guessed stubs that gets firmware further.",
        "IMAGE",
        RunCommand.ABOUT_IMAGE,
        1,
        Integer.MAX_VALUE);
  }

  @Override
  public List<Option> options() {
    return List.of(board, entry, maxTrials, symbolFiles.option);
  }

  @Override
  public int execute(List<String> operands) {
    int trials = maxTrials.isSet() ? (int) maxTrials.number(1, MOST_TRIALS) : Prober.DEFAULT_TRIALS;
    Program program = symbolFiles.addTo(Program.read(operands), console);
    Prober prober = new Prober(program, entry.isSet() ? entry.text() : null, trials, console::say);
    prober.probe(board.isSet() ? board.text() : null).lines().forEach(console::print);
    return 0;
  }
}
