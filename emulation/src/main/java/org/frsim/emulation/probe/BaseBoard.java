package org.frsim.emulation.probe;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.frsim.core.EngineKind;
import org.frsim.core.Hex;
import org.frsim.core.device.Register;
import org.frsim.core.state.State;
import org.frsim.debug.code.CodeMap;
import org.frsim.debug.code.VectorTable;
import org.frsim.emulation.BoardFactory;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.board.BoardFiles;
import org.frsim.emulation.board.BoardSpec;
import org.frsim.emulation.board.ChipBoard;
import org.frsim.images.Program;
import org.frsim.images.Segment;
import org.frsim.support.UsageException;
import org.jspecify.annotations.Nullable;

/** The board that guesses are added to, with the program loaded and its power-on state saved. */
final class BaseBoard implements AutoCloseable {
  private static final int PAGE = 1 << 10;

  /** Parts of an image that are closer than this get one memory. */
  private static final int LARGEST_GAP = 1 << 16;

  private final String name;
  private final BoardSpec spec;
  private final BoardGuess imageMemories;
  private final EmulatedBoard loaded;
  private final State powerOn;
  private final @Nullable String guessedEntry;

  /** Adds memory for each part of the program that the named board has no place for. */
  BaseBoard(String name, Program program, @Nullable String entry) {
    this.name = name;
    List<BoardSpec> specs = BoardFiles.openAll(name);
    if (specs.size() > 1) {
      throw new UsageException(name + ": probe needs a file with one board");
    }
    spec = specs.get(0);
    imageMemories = memoriesFor(program);
    EmulatedBoard board = BoardFactory.scratchBoard(specWith(imageMemories), program, entry);
    guessedEntry = hasEntry(board) ? null : guessEntry(program);
    if (guessedEntry != null) {
      board.close();
      board = BoardFactory.scratchBoard(specWith(imageMemories), program, guessedEntry);
    }
    loaded = board;
    powerOn = loaded.machine().save();
  }

  /** A built-in board's name, or a file's path. */
  String name() {
    return name;
  }

  /** Where the CPU starts if neither the chip nor the image says, and otherwise null. */
  @Nullable String guessedEntry() {
    return guessedEntry;
  }

  BoardGuess firstGuess() {
    return imageMemories;
  }

  /**
   * The board with the guesses, at power-on. Throws {@code BoardException} if they do not fit it.
   */
  EmulatedBoard build(BoardGuess guess) {
    return BoardFactory.copyOf(loaded, specWith(guess), powerOn);
  }

  boolean hasStubAt(int address) {
    return registerAt(address).isPresent();
  }

  /** A guess that changes the board file's own stub at this address, if it has a single one. */
  @Nullable StubGuess stubAt(int address) {
    return registerAt(address)
        .filter(stub -> !stub.name().contains("["))
        .map(
            stub ->
                new StubGuess(
                    stub.name().toLowerCase(Locale.ROOT), stub.usualAddress(), stub.size()))
        .orElse(null);
  }

  @Override
  public void close() {
    loaded.close();
  }

  private static boolean hasEntry(EmulatedBoard board) {
    return board.entryPoint() != null
        || !Objects.requireNonNull(board.chip()).backplane().isEntryBlank(board.machine().cpu().pc);
  }

  /** The reset vector of a table that is not where the chip looks, or else the first function. */
  private static @Nullable String guessEntry(Program program) {
    CodeMap map = new CodeMap(program);
    return Stream.concat(
            map.vectorTables().stream()
                .map(table -> table.handler(map.memory(), VectorTable.RESET)),
            map.functions().stream().map(CodeMap.Function::address))
        .filter(address -> address % 2 == 0 && map.isCode(address))
        .findFirst()
        .map(Hex::word)
        .orElse(null);
  }

  private Optional<Register> registerAt(int address) {
    return UnknownHardware.stubRegisters(Objects.requireNonNull(loaded.chip())).stream()
        .filter(stub -> Integer.compareUnsigned(address - stub.usualAddress(), stub.size()) < 0)
        .findFirst();
  }

  private BoardSpec specWith(BoardGuess guess) {
    String changes = guess.toYaml(false);
    return changes.isEmpty() ? spec : BoardFiles.extend(spec, changes);
  }

  private BoardGuess memoriesFor(Program program) {
    BoardGuess guess = BoardGuess.NOTHING;
    try (ChipBoard empty = new ChipBoard(spec, EngineKind.INTERPRETER, false)) {
      long start = 0;
      long end = -1;
      for (Segment segment : program.segments()) {
        for (long page = Integer.toUnsignedLong(segment.address()) & -PAGE;
            page < segment.end();
            page += PAGE) {
          if (empty.fitting(null, (int) page, PAGE) < PAGE) {
            boolean joins =
                end >= 0
                    && page - end < LARGEST_GAP
                    && LongStream.iterate(end, gap -> gap + PAGE)
                        .limit(Math.max(0, page - end) / PAGE)
                        .allMatch(gap -> empty.fitting(null, (int) gap, 1) == 0);
            start = joins ? start : page;
            end = page + PAGE;
            guess =
                guess.with(
                    new BoardGuess.Ram(
                        start, end, "The image has contents here. It may well be ROM."));
          }
        }
      }
    }
    return guess;
  }
}
