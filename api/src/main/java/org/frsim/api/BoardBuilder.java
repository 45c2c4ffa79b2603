package org.frsim.api;

import java.nio.file.Path;
import java.util.List;
import org.frsim.api.internal.Failures;
import org.frsim.api.internal.board.SavedBoard;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.core.EngineKind;
import org.frsim.emulation.EmulationBuilder;

/** Describes a board and its firmware. It can build any number of boards, which share nothing. */
public final class BoardBuilder {
  private final EmulationBuilder builder = new EmulationBuilder();
  private String board = "the snapshot";

  BoardBuilder() {}

  /**
   * Chooses a built-in board by name, or a board file by path. The default is the board of the chip
   * that the image names, {@code hosted} for an ELF file linked with {@code fr30-elf-gcc}'s default
   * script, and otherwise {@code mb91403}.
   */
  public BoardBuilder board(String nameOrFile) {
    board = nameOrFile;
    builder.board(nameOrFile);
    return this;
  }

  /**
   * Adds an ELF, Softune .abs, S-record or Intel HEX file, or raw bytes as {@code FILE@ADDRESS}.
   */
  public BoardBuilder image(String file) {
    Failures.translate(() -> builder.image(file));
    return this;
  }

  /** Adds an ELF, Softune .abs, S-record or Intel HEX file. */
  public BoardBuilder image(Path file) {
    return image(file.toString());
  }

  /** Adds the content of an image file in any of those formats. The name is for messages. */
  public BoardBuilder image(String name, byte[] content) {
    Failures.translate(() -> builder.image(name, content.clone()));
    return this;
  }

  /**
   * Starts from a snapshot instead of from power-on. It brings its own board, timing and symbols,
   * unless others are chosen here. Images then give their symbols only, and load nothing.
   */
  public BoardBuilder restore(Snapshot snapshot) {
    builder.restore(((SavedBoard) snapshot).content());
    return this;
  }

  /** Chooses how instructions are run. */
  public BoardBuilder engine(Engine engine) {
    builder.engine(EngineKind.valueOf(engine.name()));
    return this;
  }

  /** Chooses the timing model, which decides how many cycles each instruction takes. */
  public BoardBuilder timing(Timing timing) {
    builder.accurateTiming(timing == Timing.ACCURATE);
    return this;
  }

  /** If true, breaking one of the chip's rules stops the firmware. */
  public BoardBuilder strict(boolean strict) {
    builder.strict(strict);
    return this;
  }

  /** Switches off one of the chip's rules by its name, such as {@code clock-limit}. */
  public BoardBuilder ignoreRule(String name) {
    Failures.translate(() -> builder.ignoreRule(name));
    return this;
  }

  /** If false, semihosting is off, and {@code INT #10} enters the firmware's own handler. */
  public BoardBuilder hostCalls(boolean hostCalls) {
    builder.semihosting(hostCalls);
    return this;
  }

  /**
   * Lets semihosting (host calls) reach the files under a directory. By default they reach none.
   */
  public BoardBuilder hostDirectory(Path directory) {
    builder.hostDirectory(directory);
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

  /** Builds every board of a board file or snapshot. The images given here go to the first. */
  public List<Board> buildAll() {
    return SimulatedBoard.of(Failures.translate(builder::build));
  }
}
