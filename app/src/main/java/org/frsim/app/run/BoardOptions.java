package org.frsim.app.run;

import java.nio.file.Path;
import java.util.List;
import org.frsim.api.Engine;
import org.frsim.api.Timing;
import org.frsim.app.cli.Option;
import org.frsim.core.EngineKind;
import org.frsim.emulation.EmulationBuilder;

/** The options that say what board to build, which {@code test} shares with {@code run}. */
public final class BoardOptions {
  private final Option board =
      Option.value(
              "--board",
              "NAME|FILE",
              "A built-in board or a board file. Default: the board of the chip that the image names, hosted for an ELF file linked with fr30-elf-gcc's default script, or else mb91403.")
          .reading();
  private final Option entry =
      Option.value(
          "--entry",
          "ADDRESS|SYMBOL",
          "Start here after every reset, instead of at the chip's usual entry.");
  private final Option symbols =
      Option.value(
              "--symbols",
              "FILE[@OFFSET]",
              "Take names from an ELF, .abs or .mp1 file, or from nm's output, without loading it. Can be repeated.")
          .reading();
  private final Option sourceDir =
      Option.value(
          "--source-dir", "DIR", "Search under this directory for source files. Can be repeated.");
  private final Option engine =
      Option.value(
          "--engine",
          "ENGINE",
          "jit (default), interpreter, or eager, which compiles all code before its first run.");
  private final Option timing =
      Option.value(
          "--timing",
          "MODE",
          "fast (default), or accurate, which adds interlocks, cache misses and bus waits.");
  private final Option strict =
      Option.flag("--strict", "A broken chip rule stops the run instead of warning.");
  private final Option ignoreRule =
      Option.value("--ignore-rule", "NAME[,NAME]", "Switch off chip rules. Can be repeated.");
  private final Option hostDir =
      Option.value(
          "--host-dir",
          "DIR",
          "Let semihosting (host calls) reach the files under this directory.");
  private final Option noHostCalls =
      Option.flag("--no-host-calls", "No semihosting: INT #10 takes its vector.");

  public List<Option> options() {
    return List.of(
        board, entry, symbols, sourceDir, engine, timing, strict, ignoreRule, hostDir, noHostCalls);
  }

  /** Applies the options that were given, and leaves the builder's other settings alone. */
  public void applyTo(EmulationBuilder builder) {
    if (board.isSet()) {
      builder.board(board.text());
    }
    if (entry.isSet()) {
      builder.entry(entry.text());
    }
    for (String file : symbols.texts()) {
      builder.symbols(file);
    }
    for (String directory : sourceDir.texts()) {
      builder.sourceDirectory(Path.of(directory));
    }
    if (engine.isSet()) {
      builder.engine(EngineKind.valueOf(engine.choice(Engine.JIT).name()));
    }
    if (timing.isSet()) {
      builder.accurateTiming(timing.choice(Timing.FAST) == Timing.ACCURATE);
    }
    if (strict.isSet()) {
      builder.strict(true);
    }
    for (String names : ignoreRule.texts()) {
      for (String name : names.split(",", -1)) {
        builder.ignoreRule(name);
      }
    }
    if (hostDir.isSet()) {
      builder.hostDirectory(hostDir.path());
    }
    if (noHostCalls.isSet()) {
      builder.semihosting(false);
    }
  }
}
