package org.frsim.emulation.probe;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.frsim.core.Hex;
import org.frsim.debug.code.CodeMap;
import org.frsim.debug.polling.Decision;
import org.frsim.emulation.BoardFactory;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.images.Program;

/** Says what unknown hardware a board is waiting for. */
public final class Polls {
  private static final int MAX_NAMED = 3;

  private Polls() {}

  /**
   * Such as "polling 0x03000002 for bit 5 at pc 0x000c0412 (init+0x12)", or empty if the board is
   * not polling unknown hardware. A copy of the board is run to find out, so the board stays as it
   * is.
   */
  public static Optional<String> describe(EmulatedBoard board) {
    ChipBoard chip = board.chip();
    // A second instance of a plug-in could act on the host.
    if (chip == null || !chip.pluginNames().isEmpty() || !UnknownHardware.mayBeInUse(chip)) {
      return Optional.empty();
    }
    try (EmulatedBoard copy = BoardFactory.copyOf(board, chip.spec(), board.machine().save())) {
      List<Decision> polls =
          new TracedRun(copy, (address, size, value, write, stubbed) -> {}).findPolls();
      return polls.isEmpty() ? Optional.empty() : Optional.of(describe(polls, board.program()));
    }
  }

  static String describe(List<Decision> polls, Program program) {
    return polls.stream()
        .limit(MAX_NAMED)
        .map(poll -> poll.describe() + " at " + place(program, poll.read().pc()))
        .collect(Collectors.joining(", and ", "polling ", ""));
  }

  /** Such as "pc 0x000c0412 (sub_000c0400+0x12)". It finds functions if the program names none. */
  public static String place(Program program, int pc) {
    return "pc "
        + Hex.word(pc)
        + CodeMap.symbolsOf(program).describe(pc).map(name -> " (" + name + ")").orElse("");
  }
}
