package org.frsim.images.debuginfo;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Where a variable's value is stored at one point of the program. */
public sealed interface Location {
  /** The value's big-endian bytes, if all of them are known. */
  Optional<byte[]> read(Frame frame, int size);

  /** In memory. */
  record InMemory(int address) implements Location {
    @Override
    public Optional<byte[]> read(Frame frame, int size) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      for (int i = 0; i < size; i++) {
        OptionalInt next = frame.memory(address + i, 1);
        if (next.isEmpty()) {
          return Optional.empty();
        }
        bytes.write(next.getAsInt());
      }
      return Optional.of(bytes.toByteArray());
    }
  }

  /** In the low bytes of a register, or, if wider, in it and those that follow. */
  record InRegister(int number) implements Location {
    @Override
    public Optional<byte[]> read(Frame frame, int size) {
      ByteBuffer bytes = ByteBuffer.allocate(16);
      while (bytes.position() < size) {
        OptionalInt next = frame.register(number + bytes.position() / 4);
        if (next.isEmpty() || !bytes.hasRemaining()) {
          return Optional.empty();
        }
        bytes.putInt(next.getAsInt());
      }
      return new Known(Arrays.copyOf(bytes.array(), bytes.position())).read(frame, size);
    }
  }

  /** Stored nowhere, but constant or computed. A narrower value is in the last bytes. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Known(byte[] bytes) implements Location {
    @Override
    public Optional<byte[]> read(Frame frame, int size) {
      return size > bytes.length
          ? Optional.empty()
          : Optional.of(Arrays.copyOfRange(bytes, bytes.length - size, bytes.length));
    }
  }

  /** Some bytes of a value that is spread over several places. */
  record Piece(Location location, int size) {}

  /** Spread over several places, which are listed in the order of the bytes. */
  record Pieces(List<Piece> pieces) implements Location {
    @Override
    public Optional<byte[]> read(Frame frame, int size) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      for (Piece piece : pieces) {
        Optional<byte[]> part =
            piece.location.read(frame, Math.min(piece.size, size - bytes.size()));
        if (part.isEmpty()) {
          break;
        }
        bytes.writeBytes(part.get());
      }
      return bytes.size() == size ? Optional.of(bytes.toByteArray()) : Optional.empty();
    }
  }

  /** The value cannot be read, for a reason such as "optimized out". */
  record Unavailable(String reason) implements Location {
    public static final Unavailable OPTIMIZED_OUT = new Unavailable("optimized out");

    @Override
    public Optional<byte[]> read(Frame frame, int size) {
      return Optional.empty();
    }
  }
}
