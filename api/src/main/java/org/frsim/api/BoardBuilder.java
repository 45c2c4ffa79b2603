package org.frsim.api;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.frsim.api.internal.Assembly;
import org.frsim.api.internal.BoardSettings;
import org.frsim.api.internal.Rules;
import org.frsim.api.internal.Snapshots;
import org.frsim.api.internal.Text;
import org.frsim.api.internal.board.SavedBoard;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.images.Image;
import org.frsim.images.ImageException;
import org.frsim.images.Program;
import org.jspecify.annotations.Nullable;

/** Describes a board and its firmware. It can build any number of boards, which share nothing. */
public final class BoardBuilder {
  private final List<Image> images = new ArrayList<>();
  private final Set<String> ignoredRules = new HashSet<>();
  private @Nullable String board;
  private Engine engine = Engine.JIT;
  private @Nullable Timing timing;
  private Snapshots.@Nullable Loaded start;
  private boolean strict;
  private boolean hostCalls = true;
  private @Nullable Path hostDirectory;

  BoardBuilder() {}

  /**
   * Chooses {@code mb91403}, {@code hosted}, or the path of a board file. The default is {@code
   * hosted} for an ELF file from a stock {@code fr30-elf-gcc} link, otherwise {@code mb91403}.
   */
  public BoardBuilder board(String nameOrFile) {
    board = nameOrFile;
    return this;
  }

  /** Adds an ELF, S-record or Intel HEX file, or raw bytes as {@code FILE@ADDRESS}. */
  public BoardBuilder image(String file) {
    try {
      Program.addWithinLimit(images, Image.read(file));
    } catch (ImageException e) {
      throw Text.unusable(e);
    }
    return this;
  }

  /** Adds an ELF, S-record or Intel HEX file. */
  public BoardBuilder image(Path file) {
    return image(file.toString());
  }

  /** Adds the content of an ELF, S-record or Intel HEX file. The name is for messages. */
  public BoardBuilder image(String name, byte[] content) {
    try {
      Program.addWithinLimit(images, Image.parse(name, content.clone()));
    } catch (ImageException e) {
      throw Text.unusable(e);
    }
    return this;
  }

  /**
   * Starts from a snapshot instead of from power-on. It brings its own board, timing and symbols,
   * unless others are chosen here. Images then give their symbols only, and load nothing.
   */
  public BoardBuilder restore(Snapshot snapshot) {
    start = ((SavedBoard) snapshot).content();
    return this;
  }

  /** Chooses how instructions are run. */
  public BoardBuilder engine(Engine engine) {
    this.engine = engine;
    return this;
  }

  /** Chooses what instructions cost. */
  public BoardBuilder timing(Timing timing) {
    this.timing = timing;
    return this;
  }

  /** If true, breaking one of the chip's rules stops the firmware. */
  public BoardBuilder strict(boolean strict) {
    this.strict = strict;
    return this;
  }

  /** Switches off one of the chip's rules by its name, such as {@code clock-limit}. */
  public BoardBuilder ignoreRule(String name) {
    ignoredRules.add(Rules.checkedName(name));
    return this;
  }

  /** If false, {@code INT #10} takes its vector instead of calling the host. */
  public BoardBuilder hostCalls(boolean hostCalls) {
    this.hostCalls = hostCalls;
    return this;
  }

  /** Lets host calls reach the files under a directory. By default they reach none. */
  public BoardBuilder hostDirectory(Path directory) {
    hostDirectory = directory;
    return this;
  }

  /**
   * Builds the board, just after its power-on reset.
   *
   * @throws FrsimException if the firmware does not fit it, or the board file has several boards
   */
  public Board build() {
    List<Board> boards = buildAll();
    if (boards.size() != 1) {
      boards.forEach(Board::close);
      throw new FrsimException(board + " describes " + boards.size() + " boards: use buildAll()");
    }
    return boards.get(0);
  }

  /** Builds every board of a board file. The images given here go to the first. */
  public List<Board> buildAll() {
    try {
      Program program = new Program(images);
      BoardSettings settings =
          new BoardSettings(
              board != null ? board : Assembly.defaultBoard(program),
              engine,
              timing != null ? timing : start != null ? start.timing() : Timing.FAST,
              strict,
              Set.copyOf(ignoredRules),
              hostCalls,
              hostDirectory);
      return SimulatedBoard.of(
          start != null
              ? List.of(start.build(settings, board != null, program))
              : Assembly.build(settings, program));
    } catch (ImageException e) {
      throw Text.unusable(e);
    }
  }
}
