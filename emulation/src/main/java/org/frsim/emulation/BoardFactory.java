package org.frsim.emulation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.frsim.core.EngineKind;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.device.Reset;
import org.frsim.core.state.State;
import org.frsim.devices.hosted.HostedBoard;
import org.frsim.devices.timing.InterlockTiming;
import org.frsim.emulation.board.BoardException;
import org.frsim.emulation.board.BoardFiles;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.emulation.link.LinkFaults;
import org.frsim.emulation.semihosting.HostFiles;
import org.frsim.emulation.semihosting.Semihosting;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.images.Segment;
import org.frsim.support.Spelling;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** Builds boards, loads their firmware and powers them on. */
public final class BoardFactory {

  private BoardFactory() {}

  /** A board to look at rather than to run. It reads no image and takes no flash file. */
  public static ChipBoard forInspection(BoardSpec spec) {
    return new ChipBoard(spec, EngineKind.INTERPRETER, false);
  }

  static boolean isBuiltIn(String board) {
    return board.equals(HostedBoard.NAME) || BoardFiles.BUILT_IN.contains(board);
  }

  /** The program goes to the board named {@code selected}, or else to the first. */
  static List<EmulatedBoard> build(
      BoardSettings settings, Program program, @Nullable String selected) {
    if (settings.board().equals(HostedBoard.NAME)) {
      return List.of(hostedBoard(settings, program));
    }
    List<ChipBoard> toClose = new ArrayList<>();
    try {
      List<EmulatedBoard> boards = new ArrayList<>();
      List<BoardSpec> specs = BoardFiles.openAll(settings.board());
      int programmed = indexOf(selected, specs.stream().map(BoardSpec::name).toList());
      for (BoardSpec spec : specs) {
        ChipBoard board = chip(spec, settings);
        toClose.add(board);
        Program given = boards.size() == programmed ? program : Program.NONE;
        EmulatedBoard built =
            powerOn(board, settings, ChipLoader.load(board, given, settings.privateFiles()));
        board.warnings().forEach(built::addLoadWarning);
        boards.add(built);
      }
      toClose.clear();
      return boards;
    } catch (BoardException e) {
      throw Text.unusable(e);
    } finally {
      // After a failure, their files must not stay locked.
      toClose.forEach(ChipBoard::close);
    }
  }

  /** The index of the board with this name in any letter case. Null stands for the first. */
  static int indexOf(@Nullable String selected, List<String> names) {
    int index = selected == null ? 0 : names.indexOf(selected.toLowerCase(Locale.ROOT));
    if (selected != null && index < 0) {
      throw new UsageException(Spelling.unknown("board", selected, names));
    }
    return index;
  }

  /** Builds empty boards from a snapshot's description, which is untrusted. */
  static List<EmulatedBoard> fromText(String boardText, BoardSettings settings) {
    if (boardText.equals(HostedBoard.NAME)) {
      return List.of(hostedBoard(settings, Program.NONE));
    }
    try {
      List<EmulatedBoard> boards = new ArrayList<>();
      for (BoardSpec spec : BoardFiles.allFromSnapshot(boardText)) {
        boards.add(powerOn(chip(spec, settings), settings, Program.NONE));
      }
      return boards;
    } catch (BoardException e) {
      throw Text.unusable(e);
    }
  }

  /**
   * Builds one board and loads a program, for experiments: no flash or EEPROM file is changed.
   *
   * @param entry the user's address or symbol, if there is one
   */
  public static EmulatedBoard scratchBoard(
      BoardSpec spec, Program program, @Nullable String entry) {
    BoardSettings settings =
        new BoardSettings(
            spec.name(),
            EngineKind.JIT,
            false,
            false,
            Set.of(),
            true,
            null,
            /* privateFiles= */ true);
    ChipBoard chip = chip(spec, settings);
    try {
      EmulatedBoard board =
          powerOn(chip, settings, ChipLoader.load(chip, program, settings.privateFiles()));
      EntryPoint.choose(board, entry);
      return board;
    } catch (RuntimeException e) {
      chip.close();
      throw e;
    }
  }

  /**
   * Builds a board that is like another, or has more parts, and gives it a state of that other
   * board. It reaches no host file, and a broken rule does not stop it.
   */
  public static EmulatedBoard copyOf(EmulatedBoard original, BoardSpec spec, State state) {
    BoardSettings own = original.settings();
    BoardSettings settings =
        new BoardSettings(
            own.board(),
            own.engine(),
            own.accurateTiming(),
            false,
            Set.of(),
            own.semihosting(),
            null,
            /* privateFiles= */ true);
    EmulatedBoard copy = powerOn(chip(spec, settings), settings, original.program());
    copy.setEntryPoint(original.entryPoint());
    copy.machine().restore(state);
    return copy;
  }

  private static ChipBoard chip(BoardSpec spec, BoardSettings settings) {
    ChipBoard board = new ChipBoard(spec, settings.engine(), settings.accurateTiming());
    if (spec.linkFaults().isPresent()) {
      // Validates the link faults now, although they are used only once a network is attached.
      LinkFaults.of(spec);
    }
    return board;
  }

  private static EmulatedBoard hostedBoard(BoardSettings settings, Program program) {
    Machine machine = hosted(settings.engine(), program);
    if (settings.accurateTiming()) {
      InterlockTiming.install(machine);
    }
    return powerOn(HostedBoard.NAME, machine, settings, program);
  }

  private static EmulatedBoard powerOn(ChipBoard board, BoardSettings settings, Program program) {
    EmulatedBoard built = powerOn(board.spec().name(), board.machine(), settings, program);
    built.setChip(board);
    return built;
  }

  private static Machine hosted(EngineKind engine, Program program) {
    HostedBoard board = new HostedBoard(engine);
    for (Segment segment : program.segments()) {
      if (segment.end() > HostedBoard.RAM_BYTES) {
        boolean straddles = segment.contains(HostedBoard.RAM_BYTES);
        throw outside(
            segment, straddles ? HostedBoard.RAM_BYTES : segment.address(), HostedBoard.NAME);
      }
      board.machine().bus().memories().get(0).writeBytes(segment.address(), segment.bytes());
    }
    if (!program.segments().isEmpty()) {
      board.setEntry(program.entry().orElse(program.segments().get(0).address()));
    }
    return board.machine();
  }

  private static ImageException outside(Segment segment, int address, String board) {
    return new ImageException(
        segment.origin(address),
        "address " + Hex.word(address) + " is outside the memory of the board " + board);
  }

  private static EmulatedBoard powerOn(
      String name, Machine machine, BoardSettings settings, Program program) {
    HostFiles host = new HostFiles(realDirectory(settings.hostDirectory()));
    if (settings.semihosting()) {
      Semihosting.install(machine, host);
    }
    machine.rules().setStrict(settings.strict());
    for (String rule : settings.ignoredRules()) {
      machine.rules().disable(rule);
    }
    machine.reset(Reset.PIN);
    return new EmulatedBoard(name, machine, settings, program, host);
  }

  private static @Nullable Path realDirectory(@Nullable Path directory) {
    if (directory == null) {
      return null;
    }
    if (!Files.isDirectory(directory)) {
      throw new UsageException(directory + ": the host directory is missing, or not a directory");
    }
    try {
      return directory.toRealPath();
    } catch (IOException e) {
      throw Text.unusable(e);
    }
  }
}
