package org.frsim.api.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.frsim.api.FrsimException;
import org.frsim.api.Timing;
import org.frsim.core.EngineKind;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.device.Reset;
import org.frsim.devices.hosted.HostedBoard;
import org.frsim.devices.timing.InterlockTiming;
import org.frsim.emulation.board.BoardException;
import org.frsim.emulation.board.BoardFiles;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.emulation.semihosting.HostFiles;
import org.frsim.emulation.semihosting.Semihosting;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.images.Segment;
import org.jspecify.annotations.Nullable;

/** Builds boards, loads their firmware and powers them on. */
public final class Assembly {
  static final String CHIP = "mb91403";

  private Assembly() {}

  public static String defaultBoard(Program program) {
    return program.isHosted() ? HostedBoard.NAME : CHIP;
  }

  /** The program goes to the first board. */
  public static List<Target> build(BoardSettings settings, Program program) {
    if (settings.board().equals(HostedBoard.NAME)) {
      return List.of(hostedTarget(settings, program));
    }
    try {
      List<Target> targets = new ArrayList<>();
      for (BoardSpec spec : BoardFiles.openAll(settings.board())) {
        ChipBoard board = chip(spec, settings);
        Program own = ChipLoader.load(board, targets.isEmpty() ? program : Program.NONE);
        targets.add(powerOn(board, settings, own));
      }
      return targets;
    } catch (BoardException e) {
      throw Text.unusable(e);
    }
  }

  /** Builds an empty board from {@link Target#boardText}, which may be untrusted. */
  public static Target fromText(String boardText, BoardSettings settings) {
    if (boardText.equals(HostedBoard.NAME)) {
      return hostedTarget(settings, Program.NONE);
    }
    try {
      return powerOn(chip(BoardFiles.fromSnapshot(boardText), settings), settings, Program.NONE);
    } catch (BoardException e) {
      throw Text.unusable(e);
    }
  }

  private static ChipBoard chip(BoardSpec spec, BoardSettings settings) {
    ChipBoard board = new ChipBoard(spec, engine(settings), settings.timing() == Timing.ACCURATE);
    if (spec.linkFaults().isPresent()) {
      // Refuses a mistake now, though only a network will use them.
      LinkFaults.of(spec);
    }
    return board;
  }

  private static Target hostedTarget(BoardSettings settings, Program program) {
    Machine machine = hosted(engine(settings), program);
    if (settings.timing() == Timing.ACCURATE) {
      InterlockTiming.install(machine);
    }
    return powerOn(HostedBoard.NAME, machine, settings, program);
  }

  private static EngineKind engine(BoardSettings settings) {
    return EngineKind.valueOf(settings.engine().name());
  }

  private static Target powerOn(ChipBoard board, BoardSettings settings, Program program) {
    Target target = powerOn(board.spec().name(), board.machine(), settings, program);
    target.setChip(board);
    return target;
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

  private static Target powerOn(
      String name, Machine machine, BoardSettings settings, Program program) {
    HostFiles host = new HostFiles(realDirectory(settings.hostDirectory()));
    if (settings.hostCalls()) {
      Semihosting.install(machine, host);
    }
    machine.rules().setStrict(settings.strict());
    for (String rule : settings.ignoredRules()) {
      machine.rules().disable(rule);
    }
    machine.reset(Reset.PIN);
    return new Target(name, machine, settings, program, host);
  }

  private static @Nullable Path realDirectory(@Nullable Path directory) {
    if (directory == null) {
      return null;
    }
    if (!Files.isDirectory(directory)) {
      throw new FrsimException(directory + ": the host directory is missing, or not a directory");
    }
    try {
      return directory.toRealPath();
    } catch (IOException e) {
      throw Text.unusable(e);
    }
  }
}
