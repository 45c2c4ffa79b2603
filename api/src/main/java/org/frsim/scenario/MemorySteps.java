package org.frsim.scenario;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.frsim.api.Board;
import org.frsim.api.ExpectationError;
import org.frsim.api.FrsimException;
import org.frsim.api.Memory;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.emulation.yaml.Node;
import org.frsim.images.Symbol;
import org.frsim.support.Quantities;

/** The steps that check and change memory. */
final class MemorySteps {
  static final List<StepType> KINDS =
      List.of(
          StepType.of("expect-memory", MemorySteps::expect, "value", "size", "bytes"),
          StepType.of("set-memory", MemorySteps::set, "value", "size", "bytes"),
          StepType.of("flip-bit", MemorySteps::flipBit, "bit", "size"));

  private static final long LAST_ADDRESS = 0xFFFF_FFFFL;

  /** An address, a symbol, or a symbol and an offset, with the size of the value there. */
  private record Place(String symbol, int offset, OptionalInt chosenSize) {
    static Place read(Node value, Node step) {
      OptionalInt size = OptionalInt.empty();
      if (step.find("size").isPresent()) {
        size = OptionalInt.of(Integer.parseInt(step.get("size").oneOf(List.of("1", "2", "4"))));
      }
      String text = value.text().replace(" ", "");
      if (text.isEmpty() || Character.isDigit(text.charAt(0))) {
        return new Place("", (int) value.number(0, LAST_ADDRESS), size);
      }
      String[] parts = text.split("\\+", 2);
      long offset =
          parts.length == 1
              ? 0
              : StepValues.at(value, () -> Quantities.number(parts[1], 0, LAST_ADDRESS));
      return new Place(parts[0], (int) offset, size);
    }

    int address(Board board) {
      return (symbol.isEmpty() ? 0 : board.memory().address(symbol)) + offset;
    }

    int size(Board board) {
      int declared =
          SimulatedBoard.unwrap(board)
              .program()
              .symbols()
              .named(symbol)
              .map(Symbol::size)
              .orElse(4);
      return chosenSize.orElse(offset == 0 && (declared == 1 || declared == 2) ? declared : 4);
    }
  }

  private MemorySteps() {}

  private static Consumer<StepContext> expect(Node value, Node step) {
    Place place = Place.read(value, step);
    Function<Board, byte[]> content = content(place, step);
    boolean isNumber = step.find("value").isPresent();
    boolean waits = step.find("within").isPresent();
    return context -> {
      Board board = context.board();
      int address = place.address(board);
      byte[] wanted = content.apply(board);
      Supplier<byte[]> actual = () -> read(board.memory(), address, wanted.length, isNumber);
      if (waits) {
        SimulatedBoard.await(
            board,
            () -> Arrays.equals(actual.get(), wanted),
            show(wanted, isNumber),
            () -> show(actual.get(), isNumber));
      } else if (!Arrays.equals(actual.get(), wanted)) {
        throw new ExpectationError(show(wanted, isNumber), show(actual.get(), isNumber));
      }
    };
  }

  private static Consumer<StepContext> set(Node value, Node step) {
    Place place = Place.read(value, step);
    Function<Board, byte[]> content = content(place, step);
    boolean isNumber = step.find("value").isPresent();
    return context -> {
      Board board = context.board();
      byte[] bytes = content.apply(board);
      if (isNumber) {
        board
            .memory()
            .write(place.address(board), bytes.length, new BigInteger(1, bytes).intValue());
      } else {
        board.memory().writeBytes(place.address(board), bytes);
      }
    };
  }

  private static Consumer<StepContext> flipBit(Node value, Node step) {
    Place place = Place.read(value, step);
    long bit = step.get("bit").number(0, 31);
    return context -> {
      Board board = context.board();
      int address = place.address(board);
      int size = place.size(board);
      if (bit >= 8L * size) {
        throw new FrsimException("a value of " + 8 * size + " bits has no bit " + bit);
      }
      board.memory().write(address, size, board.memory().read(address, size) ^ (1 << bit));
    };
  }

  private static Function<Board, byte[]> content(Place place, Node step) {
    Optional<Node> bytes = step.find("bytes");
    if (bytes.isPresent() == step.find("value").isPresent()) {
      throw step.error("the step needs one of 'value' and 'bytes'");
    }
    if (bytes.isPresent()) {
      byte[] given = StepValues.bytes(bytes.get());
      return board -> given;
    }
    long value = step.get("value").number(Integer.MIN_VALUE, LAST_ADDRESS);
    return board -> {
      int size = place.size(board);
      if (value >= 1L << (8 * size) || value < -(1L << (8 * size - 1))) {
        throw new FrsimException(value + " does not fit in " + 8 * size + " bits");
      }
      return bigEndian((int) value, size);
    };
  }

  /** A number is read in one access of its own width, which some device registers require. */
  private static byte[] read(Memory memory, int address, int length, boolean isNumber) {
    return isNumber
        ? bigEndian(memory.read(address, length), length)
        : memory.readBytes(address, length);
  }

  private static byte[] bigEndian(int value, int size) {
    return Arrays.copyOfRange(ByteBuffer.allocate(4).putInt(value).array(), 4 - size, 4);
  }

  private static String show(byte[] bytes, boolean isNumber) {
    String digits = HexFormat.of().formatHex(bytes);
    return isNumber ? new BigInteger(1, bytes) + " (0x" + digits + ")" : digits;
  }
}
