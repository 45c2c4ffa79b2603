package org.frsim.emulation.probe;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.frsim.core.Hex;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.state.State;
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

  /**
   * The same for the last wait that a hung board gave up. A copy runs again from an earlier state,
   * without input, so it is empty unless the copy hangs at the same instruction.
   */
  public static Optional<String> describeTimeOut(EmulatedBoard board, State earlier) {
    ChipBoard chip = board.chip();
    if (chip == null || !chip.pluginNames().isEmpty()) {
      return Optional.empty();
    }
    try (EmulatedBoard copy = BoardFactory.copyOf(board, chip.spec(), earlier)) {
      TracedRun run = new TracedRun(copy, (address, size, value, write, stubbed) -> {});
      Machine hung = board.machine();
      Stop stop = run.run(hung.scheduler().now() + 1, hung.cpu().instructions + 1, Long.MAX_VALUE);
      return run.log().failedWaits().stream()
          .filter(wait -> stop.pc() == hung.cpu().pc)
          .max(Comparator.comparingLong(Decision::lastInstruction))
          .map(wait -> describe(List.of(wait), board.program()));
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
