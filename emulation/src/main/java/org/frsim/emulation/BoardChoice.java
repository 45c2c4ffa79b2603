package org.frsim.emulation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.frsim.core.EngineKind;
import org.frsim.devices.hosted.HostedBoard;
import org.frsim.emulation.board.BoardFiles;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.frsim.support.UsageException;

/** Finds the built-in boards that suit a program. */
public final class BoardChoice {

  /** The digits that name a chip within the family, as in MB91F467D and MB91302. */
  private static final int MODEL_DIGITS = 3;

  private BoardChoice() {}

  /** The board to use when the user names none. The program need not fit it. */
  public static String defaultBoard(Program program) {
    if (program.isHosted()) {
      return HostedBoard.NAME;
    }
    return program.chip().isPresent() ? forChip(program.chip().get(), program) : BoardFiles.DEFAULT;
  }

  /** The built-in boards that accept the program. Each is really built and loaded to find out. */
  public static List<String> fitting(Program program) {
    return Stream.concat(BoardFiles.BUILT_IN.stream(), Stream.of(HostedBoard.NAME))
        .filter(board -> fits(board, program))
        .toList();
  }

  /** Whether a built-in board has this chip, or one that differs only in its suffix. */
  static boolean hasChip(String board, String chip) {
    return similarity(board, chip) >= MODEL_DIGITS;
  }

  private static String forChip(String chip, Program program) {
    List<String> boards = new ArrayList<>(BoardFiles.BUILT_IN);
    boards.sort(Comparator.comparingInt(board -> -similarity(board, chip)));
    if (hasChip(boards.get(0), chip)) {
      boards.removeIf(board -> !hasChip(board, chip));
    }
    return boards.size() == 1
        ? boards.get(0)
        : boards.stream().filter(board -> fits(board, program)).findFirst().orElse(boards.get(0));
  }

  private static boolean fits(String board, Program program) {
    BoardSettings settings =
        new BoardSettings(board, EngineKind.INTERPRETER, false, false, Set.of(), true, null, true);
    try {
      BoardFactory.build(settings, program, null).forEach(EmulatedBoard::close);
      return true;
    } catch (ImageException | UsageException refused) {
      return false;
    }
  }

  /** How many of the model's digits agree. A built-in board's name starts with that of its chip. */
  private static int similarity(String board, String chip) {
    String own = modelOf(board);
    String other = modelOf(chip);
    int same = 0;
    while (same < Math.min(own.length(), other.length())
        && own.charAt(same) == other.charAt(same)) {
      same++;
    }
    return same;
  }

  private static String modelOf(String name) {
    return name.toLowerCase(Locale.ROOT).replaceFirst("^(?:mb|cy)91[a-z]*(\\d*).*|.*", "$1");
  }
}
