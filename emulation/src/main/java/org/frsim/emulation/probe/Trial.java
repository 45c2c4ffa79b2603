package org.frsim.emulation.probe;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.debug.polling.Decision;
import org.frsim.debug.polling.DecisionLog;
import org.frsim.devices.AddressMap;
import org.frsim.devices.Backplane;
import org.frsim.devices.interrupt.InterruptUnit;
import org.frsim.devices.stub.PeriodicInterrupt;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.images.Program;

/** One run of the firmware on a guessed board, until it stops or reaches no new code. */
final class Trial {
  /** How the run ended. */
  enum Ending {
    SUCCEEDED,
    /** A crash, an exit with a status other than 0, or repeated resets. */
    FAILED,
    HUNG,
    POLLING,
    RUNNING
  }

  // With a patience of 1, a run ends when any of these passes without new code.
  private static final long QUIET_INSTRUCTIONS = 10_000_000;
  private static final long QUIET_READS = 60_000;
  private static final long QUIET_SECONDS = 3;

  /** A long banner on a slow line reaches no new code either, so this many bytes are waited for. */
  private static final long QUIET_OUTPUT = 1500;

  /** How many times as long as that a run can last in all. */
  private static final int MAX_QUIET_SPANS = 50;

  private static final long FIRST_CHUNK = 20_000;

  /** The rough cost of a traced instruction or an unknown read, in compiled instructions. */
  private static final int SLOW_COST = 60;

  private static final int BUILD_COST = 2_000_000;

  final BoardGuess guess;
  final MissingParts missing;

  /** The address of each instruction that ran, and that plus 1 for each branch that was taken. */
  final Set<Integer> coverage = new HashSet<>();

  final DecisionLog log;
  final List<Decision> polls;
  final String output;
  final Ending ending;

  /**
   * Vectors that the firmware has enabled, and that nothing on the board drives. Empty if it keeps
   * printing, since it is then not waiting for one.
   */
  final List<Integer> undrivenVectors = new ArrayList<>();

  /** An estimate of its host time that is the same on every host. */
  final long cost;

  private final Stop stop;
  private final Program program;
  private int resets;
  private boolean keepsPrinting;

  Trial(BaseBoard base, BoardGuess guess, int patience) {
    this.guess = guess;
    try (EmulatedBoard board = base.build(guess)) {
      program = board.program();
      Machine machine = board.machine();
      missing = new MissingParts(board, guess);
      TracedRun run = new TracedRun(board, missing);
      missing.onMissingRam(run::interrupt);
      // Firmware may reset itself once on purpose.
      machine
          .newDevice("reset counter", "")
          .onReset(
              level -> {
                if (++resets == 2) {
                  run.interrupt();
                }
              });
      stop = runUntilQuiet(machine, run, patience);
      missing.stopped(stop);
      log = run.log();
      output = run.output();
      long outputAtEnd = run.outputLength();
      polls = isOver(stop) || run.isInterrupted() ? List.of() : run.findPolls();
      ending = ending(run.isInterrupted());
      // Most of a very long run is waiting, which is skipped.
      long instructions = machine.cpu().instructions;
      cost =
          BUILD_COST
              + Math.min(instructions, QUIET_INSTRUCTIONS)
              + instructions / 10
              + SLOW_COST * (run.tracedInstructions() + run.reads());
      if (!keepsPrinting && run.outputLength() == outputAtEnd) {
        findUndrivenVectors(Objects.requireNonNull(board.chip()).backplane());
      }
    }
  }

  int instructionsReached() {
    return (int) coverage.stream().filter(address -> address % 2 == 0).count();
  }

  /** A chip's boot ROM, in the I/O space, runs whether or not the chip suits the image. */
  long instructionsBeyondBootRom() {
    return coverage.stream()
        .filter(
            address -> address % 2 == 0 && Integer.compareUnsigned(address, AddressMap.IO_END) >= 0)
        .count();
  }

  /** The waits that the firmware gave up. */
  List<Decision> timeOuts() {
    return log.failedWaits().stream().filter(wait -> !polls.contains(wait)).toList();
  }

  /** Completes "the firmware ...". */
  String describeEnding() {
    String at = " at " + Polls.place(program, stop.pc());
    return switch (ending) {
      case POLLING -> "is " + Polls.describe(polls, program);
      case RUNNING -> "keeps running without reaching new code, last" + at;
      case HUNG -> "hangs" + at;
      case SUCCEEDED, FAILED ->
          switch (stop.reason()) {
            case EXITED -> "exits with status " + stop.status();
            case CRASHED -> "crashes" + at + ": " + stop.message();
            default -> resets > 1 ? "keeps being reset" : "lacks RAM that could not be added," + at;
          };
    };
  }

  private Stop runUntilQuiet(Machine machine, TracedRun run, int patience) {
    ExecutionCounts counts = new ExecutionCounts();
    machine.probes().setCounts(counts);
    long quietInstructions = patience * QUIET_INSTRUCTIONS;
    long tickLimit = 0;
    long instructionLimit = 0;
    long readLimit = 0;
    long outputAtNewCode = 0;
    boolean progressed = true;
    for (long chunk = FIRST_CHUNK; ; chunk = Math.min(4 * chunk, quietInstructions / 2)) {
      long now = machine.cpu().instructions;
      long outputBefore = run.outputLength();
      if (progressed) {
        tickLimit =
            machine.scheduler().now()
                + patience * QUIET_SECONDS * machine.scheduler().ticksPerSecond();
        instructionLimit = Math.min(now + quietInstructions, MAX_QUIET_SPANS * quietInstructions);
        readLimit = run.reads() + patience * QUIET_READS;
      }
      Stop result = run.run(tickLimit, Math.min(instructionLimit, now + chunk), readLimit);
      int before = coverage.size();
      counts
          .byAddress()
          .forEach(
              (address, count) -> {
                coverage.add(address);
                if (count.taken() > 0) {
                  coverage.add(address + 1);
                }
              });
      if (coverage.size() > before) {
        outputAtNewCode = run.outputLength();
      }
      boolean printing =
          run.outputLength() > outputBefore && run.outputLength() - outputAtNewCode < QUIET_OUTPUT;
      keepsPrinting = run.outputLength() - outputAtNewCode >= QUIET_OUTPUT;
      progressed = coverage.size() > before || printing;
      boolean atEndOfChunk =
          result.reason() == Stop.Reason.INSTRUCTION_LIMIT
              && machine.cpu().instructions < instructionLimit;
      // On a board that does not suit the image, the CPU may only go from trap to trap, which is
      // slow.
      boolean isLost = !progressed && run.reads() == 0 && instructionsReached() <= 2;
      if (isLost
          || isOver(result)
          || run.isInterrupted()
          || machine.cpu().instructions >= MAX_QUIET_SPANS * quietInstructions
          || !(progressed || atEndOfChunk)) {
        return result;
      }
    }
  }

  private static boolean isOver(Stop stop) {
    return stop.reason() == Stop.Reason.EXITED
        || stop.reason() == Stop.Reason.CRASHED
        || stop.reason() == Stop.Reason.STUCK;
  }

  private Ending ending(boolean interrupted) {
    if (stop.reason() == Stop.Reason.EXITED && stop.status() == 0) {
      return Ending.SUCCEEDED;
    } else if (stop.reason() == Stop.Reason.STUCK) {
      return Ending.HUNG;
    } else if (isOver(stop) || interrupted) {
      return Ending.FAILED;
    }
    return polls.isEmpty() ? Ending.RUNNING : Ending.POLLING;
  }

  private void findUndrivenVectors(Backplane chip) {
    InterruptUnit controller = chip.find(InterruptUnit.class);
    for (int vector = Backplane.NMI_VECTOR + 1;
        controller != null && vector <= chip.chip().interrupts().lastVector();
        vector++) {
      if (controller.isEnabled(vector)
          && PeriodicInterrupt.ownerOf(chip.chip(), vector).isEmpty()
          && !guess.hasInterrupt(vector)) {
        undrivenVectors.add(vector);
      }
    }
  }
}
