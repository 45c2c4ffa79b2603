package org.frsim.emulation.probe;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.frsim.devices.hosted.HostedBoard;
import org.frsim.emulation.BoardChoice;
import org.frsim.emulation.board.BoardException;
import org.frsim.emulation.board.BoardFiles;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.support.Text;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** Guesses a board file that gets a program further than its base board does. */
public final class Prober {
  public static final int DEFAULT_TRIALS = 300;

  /** How many times as long the best board is run at the end, to see past long delays. */
  private static final int FINAL_PATIENCE = 20;

  /** A board that needs more guesses has to reach this much more code for each, in proportion. */
  private static final double COST_OF_A_GUESS = 0.02;

  /** Another board may happen to have memory where the firmware has a few registers. */
  private static final double LEAD_OVER_DEFAULT = 0.1;

  private final Program program;
  private final @Nullable String entry;
  private final Trials trials;
  private final Consumer<String> progress;

  private record Start(BaseBoard base, Trial trial, double merit) {}

  /**
   * Prepares a search.
   *
   * @param entry the user's address or symbol at which the CPU starts, if there is one
   * @param progress gets a line for the user at each step forward
   */
  public Prober(Program program, @Nullable String entry, int maxTrials, Consumer<String> progress) {
    this.program = program;
    this.entry = entry;
    this.progress = progress;
    trials = new Trials(maxTrials);
  }

  /** Returns the text of the board file. With a null board, the program chooses the base. */
  public String probe(@Nullable String board) {
    if (HostedBoard.NAME.equals(board != null ? board : BoardChoice.defaultBoard(program))) {
      throw new UsageException(
          "the board 'hosted' has no registers to probe; name a chip's board with --board");
    }
    Start start = bestStart(board != null ? List.of(board) : likelyBoards());
    try (BaseBoard base = start.base) {
      progress.accept(
          "on "
              + base.name()
              + " the firmware reaches "
              + start.trial.instructionsReached()
              + " instructions, and "
              + start.trial.describeEnding());
      Trial best = new Search(trials, base, program, 1, progress).from(start.trial);
      if (best.ending == Trial.Ending.RUNNING || best.ending == Trial.Ending.POLLING) {
        Trial longer = trials.run(base, best.guess, FINAL_PATIENCE);
        if (longer != null && longer.coverage.size() > best.coverage.size()) {
          progress.accept("a longer run reaches " + longer.instructionsReached() + " instructions");
          best = new Search(trials, base, program, FINAL_PATIENCE, progress).from(longer);
        }
      }
      List<String> findings = findings(start.trial, best);
      findings.forEach(progress);
      return boardFile(base, best, findings);
    }
  }

  private List<String> likelyBoards() {
    String usual = BoardChoice.defaultBoard(program);
    List<String> fitting = new ArrayList<>(BoardChoice.fitting(program));
    fitting.remove(HostedBoard.NAME);
    if (program.chip().isPresent() && fitting.contains(usual)) {
      return List.of(usual);
    }
    return fitting.isEmpty() ? BoardFiles.BUILT_IN : fitting;
  }

  /** Runs the program on each board. Of equally good ones, the first wins. */
  private Start bestStart(List<String> boards) {
    Start best = null;
    RuntimeException refusal = null;
    for (String name : boards) {
      try {
        BaseBoard base = new BaseBoard(name, program, entry);
        Trial trial = Objects.requireNonNull(new Trials(1).run(base, base.firstGuess(), 1));
        long guesses = trial.guess.toYaml(false).lines().count();
        Start start =
            new Start(
                base,
                trial,
                Math.log1p((double) trial.instructionsBeyondBootRom())
                    - COST_OF_A_GUESS * guesses
                    - (trial.ending == Trial.Ending.FAILED ? 1 : 0));
        Start loser =
            best == null || start.merit > best.merit + leadNeededOver(best.base) ? best : start;
        best = start.equals(loser) ? best : start;
        if (loser != null) {
          loser.base.close();
        }
      } catch (BoardException | ImageException | UsageException e) {
        refusal = refusal == null ? e : refusal;
      }
    }
    if (best == null) {
      throw Text.unusable(Objects.requireNonNull(refusal));
    }
    return best;
  }

  private static double leadNeededOver(BaseBoard base) {
    return base.name().equals(BoardFiles.DEFAULT) ? LEAD_OVER_DEFAULT : COST_OF_A_GUESS / 2;
  }

  private List<String> findings(Trial first, Trial best) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "with these guesses the firmware reaches "
            + best.instructionsReached()
            + " different instructions, against "
            + first.instructionsReached()
            + " at first"
            + (best.instructionsReached() < first.instructionsReached()
                ? ", when it seemed to take an error path"
                : ""));
    String why =
        trials.isSpent() ? "gave up at the limit set by --max-trials" : "found no more to try";
    lines.add(
        why + " after " + trials.count() + " trials; the firmware then " + best.describeEnding());
    best.timeOuts().stream()
        .limit(3)
        .forEach(
            wait ->
                lines.add("it still seems to give up " + Polls.describe(List.of(wait), program)));
    Score.complaints(best).stream()
        .limit(3)
        .forEach(line -> lines.add("it still prints " + Text.quoted(line)));
    return lines;
  }

  private String boardFile(BaseBoard base, Trial best, List<String> findings) {
    StringBuilder text = new StringBuilder();
    text.append(
        "# Written by frsim probe. These are guesses: values that get the firmware further, not\n");
    text.append("# what the real hardware does.\n");
    for (String line : findings) {
      text.append("# ")
          .append(Character.toUpperCase(line.charAt(0)))
          .append(BoardGuess.oneLine(line.substring(1)))
          .append(".\n");
    }
    // The file may be saved anywhere, so a base file needs its whole path.
    String name =
        BoardFiles.BUILT_IN.contains(base.name())
            ? base.name()
            : quoted(Path.of(base.name()).toAbsolutePath().normalize().toString());
    text.append("version: 1\nextends: ").append(name).append('\n');
    if (entry != null) {
      text.append("entry: ").append(quoted(entry)).append('\n');
    } else if (base.guessedEntry() != null) {
      text.append("# The chip's usual entry is blank, and this looks like the start-up code.\n");
      text.append("entry: ").append(base.guessedEntry()).append('\n');
    }
    return text.append(best.guess.toYaml(true)).toString();
  }

  private static String quoted(String text) {
    return "'" + text.replace("'", "''") + "'";
  }
}
