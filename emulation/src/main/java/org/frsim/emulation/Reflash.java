package org.frsim.emulation;

import org.frsim.core.Hex;
import org.frsim.core.device.Reset;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.images.Segment;
import org.frsim.support.UsageException;

/** Puts other firmware on a board that has been running. */
public final class Reflash {
  private Reflash() {}

  /** Loads the program and resets. If it does not fit, the board is left as it was. */
  public static void apply(EmulatedBoard board, Program program) {
    ChipBoard chip = board.chip();
    EntryPoint previous = board.entryPoint();
    if (chip == null) {
      replaceHosted(board, program);
    } else {
      overwrite(chip, program);
    }
    board.setProgram(program.withSourceDirectories(board.program().sourceDirectories()));
    if (previous == null || !previous.forced()) {
      EntryPoint.choose(board, null);
    }
  }

  private static void replaceHosted(EmulatedBoard board, Program program) {
    try (EmulatedBoard fresh = BoardFactory.build(board.settings(), program, null).get(0)) {
      int entry = fresh.machine().cpu().pc;
      board.machine().restore(fresh.machine().save());
      board.machine().setBoot(() -> entry);
    }
  }

  /** As with a flash programmer, bytes that the image does not cover keep their contents. */
  private static void overwrite(ChipBoard chip, Program program) {
    if (program.isHosted()) {
      throw new UsageException(
          program.images().get(0).name()
              + " is linked for the board hosted, not for this chip; start frsim with --board hosted");
    }
    for (Segment segment : program.segments()) {
      int length = segment.bytes().length;
      int fitting = chip.fitting(null, segment.address(), length);
      if (fitting < length) {
        int outside = segment.address() + fitting;
        throw new ImageException(
            segment.origin(outside),
            "address " + Hex.word(outside) + " is outside the board's memory");
      }
    }
    program.segments().forEach(segment -> chip.load(segment.address(), segment.bytes()));
    chip.machine().reset(Reset.PIN);
  }
}
