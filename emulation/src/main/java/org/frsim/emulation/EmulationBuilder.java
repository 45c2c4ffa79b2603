package org.frsim.emulation;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.frsim.core.EngineKind;
import org.frsim.emulation.board.BoardException;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.images.Image;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.images.SymbolFile;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * Describes boards and their firmware. It can build any number of emulations, which share nothing.
 */
public final class EmulationBuilder {
  private final List<Image> images = new ArrayList<>();
  private final Set<String> ignoredRules = new HashSet<>();
  private final List<SymbolFile> symbolFiles = new ArrayList<>();
  private final List<Path> sourceDirectories = new ArrayList<>();
  private @Nullable String entry;
  private @Nullable String board;
  private @Nullable String selected;
  private EngineKind engine = EngineKind.JIT;
  private @Nullable Boolean accurateTiming;
  private Snapshots.@Nullable Loaded start;
  private boolean strict;
  private boolean privateFiles;
  private boolean semihosting = true;
  private @Nullable Path hostDirectory;

  /** A built-in board's name or a board file's path. By default the images choose the board. */
  public EmulationBuilder board(String nameOrFile) {
    board = nameOrFile;
    return this;
  }

  /** Names the board of a file with several that gets the images. By default it is the first. */
  public EmulationBuilder select(String name) {
    selected = name;
    return this;
  }

  /** Adds an image file, or raw bytes as {@code FILE@ADDRESS}. */
  public EmulationBuilder image(String file) {
    try {
      Program.addWithinLimit(images, Image.read(file));
    } catch (ImageException e) {
      throw Text.unusable(e);
    }
    return this;
  }

  /** Adds the content of an image file. The name is for messages. */
  public EmulationBuilder image(String name, byte[] content) {
    try {
      Program.addWithinLimit(images, Image.parse(name, content));
    } catch (ImageException e) {
      throw Text.unusable(e);
    }
    return this;
  }

  /**
   * Starts from a snapshot instead of from power-on. It brings its own boards, timing and symbols,
   * unless others are chosen here. Images then give their symbols only.
   */
  public EmulationBuilder restore(Snapshots.Loaded snapshot) {
    start = snapshot;
    return this;
  }

  /** Adds names from a file, given as {@code FILE} or {@code FILE@OFFSET}, without loading it. */
  public EmulationBuilder symbols(String file) {
    try {
      symbolFiles.add(SymbolFile.read(file));
    } catch (ImageException e) {
      throw Text.unusable(e);
    }
    return this;
  }

  /** Adds a directory under which the program's source files are searched for. */
  public EmulationBuilder sourceDirectory(Path directory) {
    if (!Files.isDirectory(directory)) {
      throw new UsageException(directory + ": the source directory is missing, or not a directory");
    }
    sourceDirectories.add(directory);
    return this;
  }

  /** Makes the CPU start at this address or symbol after every reset. */
  public EmulationBuilder entry(String addressOrSymbol) {
    entry = addressOrSymbol;
    return this;
  }

  public EmulationBuilder engine(EngineKind engine) {
    this.engine = engine;
    return this;
  }

  public EmulationBuilder accurateTiming(boolean accurate) {
    accurateTiming = accurate;
    return this;
  }

  /** If true, breaking one of the chip's rules stops the firmware. */
  public EmulationBuilder strict(boolean strict) {
    this.strict = strict;
    return this;
  }

  public EmulationBuilder ignoreRule(String name) {
    ignoredRules.add(RuleNames.checkedName(name));
    return this;
  }

  /** If false, semihosting is off, and {@code INT #10} enters the firmware's own handler. */
  public EmulationBuilder semihosting(boolean on) {
    semihosting = on;
    return this;
  }

  /** Lets semihosting reach the files under a directory. By default it reaches none. */
  public EmulationBuilder hostDirectory(Path directory) {
    hostDirectory = directory;
    return this;
  }

  /**
   * Gives each flash and EEPROM a private copy of its file, so that runs cannot affect each other.
   */
  public EmulationBuilder privateFiles() {
    privateFiles = true;
    return this;
  }

  /** Builds the boards, just after their power-on reset or in the snapshot's state. */
  public Emulation build() {
    Emulation emulation = buildWithoutWriting();
    try {
      commitFiles(emulation);
      return emulation;
    } catch (UsageException e) {
      emulation.close();
      throw e;
    }
  }

  /** Creates the boards' missing flash and EEPROM files, and stores their images in them. */
  public static void commitFiles(Emulation emulation) {
    for (EmulatedBoard each : emulation.boards()) {
      ChipBoard chip = each.chip();
      try {
        if (chip != null) {
          chip.commitBackingFiles();
        }
      } catch (BoardException e) {
        throw Text.unusable(e);
      }
    }
  }

  /** As {@link #build}, for a caller that may yet give up. It calls {@link #commitFiles} itself. */
  public Emulation buildWithoutWriting() {
    try {
      Program program = new Program(images);
      BoardSettings settings =
          new BoardSettings(
              board != null ? board : BoardChoice.defaultBoard(program),
              engine,
              accurateTiming != null ? accurateTiming : start != null && start.hasAccurateTiming(),
              strict,
              Set.copyOf(ignoredRules),
              semihosting,
              hostDirectory,
              privateFiles);
      return start != null ? restore(start, settings, program) : powerOn(settings, program);
    } catch (ImageException e) {
      throw Text.unusable(e);
    }
  }

  /** The board that {@link #select} named, in an emulation that this built. */
  public EmulatedBoard selectedIn(Emulation emulation) {
    List<String> names = new ArrayList<>();
    for (EmulatedBoard each : emulation.boards()) {
      names.add(each.name());
    }
    return emulation.boards().get(BoardFactory.indexOf(selected, names));
  }

  private Emulation powerOn(BoardSettings settings, Program program) {
    Emulation emulation = new Emulation(load(settings, program));
    try {
      EmulatedBoard programmed = selectedIn(emulation);
      addNames(programmed);
      for (EmulatedBoard each : emulation.boards()) {
        EntryPoint.choose(each, each == programmed ? entry : null);
      }
      if (BoardFactory.isBuiltIn(settings.board()) && programmed.entryPoint() == null) {
        programmed.markRebuildable();
      }
      String chip = program.chip().orElse("");
      if (board == null && !chip.isEmpty() && !BoardChoice.hasChip(settings.board(), chip)) {
        programmed.addLoadWarning(
            "the image is for the "
                + chip
                + ", which is not modelled; using the board "
                + settings.board());
      }
      return emulation;
    } catch (UsageException e) {
      emulation.close();
      throw e;
    }
  }

  /** If the default board refuses the program, the message names the boards that would not. */
  private List<EmulatedBoard> load(BoardSettings settings, Program program) {
    try {
      return BoardFactory.build(settings, program, selected);
    } catch (ImageException e) {
      List<String> fitting = board == null ? BoardChoice.fitting(program) : List.of();
      throw new UsageException(
          e.getMessage()
              + (fitting.isEmpty() ? "" : "; it fits --board " + String.join(" or ", fitting)),
          e);
    }
  }

  private void addNames(EmulatedBoard programmed) {
    programmed.setProgram(
        programmed.program().withSymbols(symbolFiles).withSourceDirectories(sourceDirectories));
  }

  private Emulation restore(Snapshots.Loaded snapshot, BoardSettings settings, Program program) {
    if (entry != null) {
      throw new UsageException(
          "an entry cannot be chosen for a snapshot, which continues where it stopped");
    }
    Emulation emulation = snapshot.build(settings, /* boardChosen= */ board != null);
    try {
      if (!program.images().isEmpty()) {
        selectedIn(emulation).setProgram(program);
      }
      addNames(selectedIn(emulation));
      return emulation;
    } catch (UsageException e) {
      emulation.close();
      throw e;
    }
  }
}
