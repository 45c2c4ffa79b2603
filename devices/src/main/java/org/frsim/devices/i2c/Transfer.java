package org.frsim.devices.i2c;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One transfer by the outside master: a write, a read, or a write and then a read after a repeated
 * start. It is a message for {@code i2cmaster.in}, answered by a {@link Result} on {@code
 * i2cmaster.out}.
 */
public final class Transfer {
  /** The most bytes written, or read, in one transfer. */
  public static final int MAX_BYTES = 0xFFFF;

  private static final int FAST = 1;
  private static final int CONTENDING = 2;

  // The message: address, flags, the clocks before a cut (16 bits), the read length (16), the data.
  private static final int FLAGS = 1;
  private static final int CUT = 2;
  private static final int READ_LENGTH = 4;
  private static final int HEADER = 6;

  /** How a transfer ended. */
  public enum Outcome {
    DONE('D'),
    ADDRESS_REFUSED('A'),
    DATA_REFUSED('N'),
    ARBITRATION_LOST('L'),
    /** A start or stop condition came at the wrong place, or the transfer was cut as asked. */
    BUS_ERROR('E');

    final byte code;

    Outcome(char code) {
      this.code = (byte) code;
    }
  }

  /**
   * The answer: the outcome's letter, the count of bytes acknowledged (16 bits), the bytes read.
   */
  public static final class Result {
    private final byte[] message;

    Result(byte[] message) {
      this.message = message;
    }

    public Outcome outcome() {
      return Arrays.stream(Outcome.values())
          .filter(known -> known.code == message[0])
          .findAny()
          .orElseThrow();
    }

    /** How many of the data bytes written were acknowledged. */
    public int written() {
      return ByteBuffer.wrap(message).getChar(1);
    }

    public byte[] read() {
      return Arrays.copyOfRange(message, 3, message.length);
    }

    static byte[] message(Outcome outcome, int written, byte[] read) {
      return ByteBuffer.allocate(3 + read.length)
          .put(outcome.code)
          .putShort((short) written)
          .put(read)
          .array();
    }
  }

  private final ByteBuffer message;

  private Transfer(byte[] message) {
    this.message = ByteBuffer.wrap(message);
  }

  /** At 100 kHz, once the bus is free. Address 0 is the general call. */
  public static Transfer of(int address, byte[] write, int readLength) {
    if (address < 0 || address > 0x7F) {
      throw new IllegalArgumentException("an I2C address has 7 bits, so it cannot be " + address);
    }
    if (write.length > MAX_BYTES || readLength < 0 || readLength > MAX_BYTES) {
      throw new IllegalArgumentException("an I2C transfer writes and reads 0 to 65535 bytes");
    }
    return new Transfer(
        ByteBuffer.allocate(HEADER + write.length)
            .put(0, (byte) address)
            .putShort(READ_LENGTH, (short) readLength)
            .put(HEADER, write)
            .array());
  }

  /** The same at 400 kHz. */
  public Transfer fast() {
    return withFlag(FAST);
  }

  /**
   * The same, but starting together with the chip's next start condition, so that they arbitrate.
   */
  public Transfer contending() {
    return withFlag(CONTENDING);
  }

  /** The same, but broken off by a stop condition after this many clocks, to make a bus error. */
  public Transfer cutAfter(int clocks) {
    if (clocks < 1 || clocks > 0xFFFF) {
      throw new IllegalArgumentException("a transfer can be cut after 1 to 65535 clocks");
    }
    return new Transfer(ByteBuffer.wrap(message()).putShort(CUT, (short) clocks).array());
  }

  public byte[] message() {
    return message.array().clone();
  }

  static @Nullable Transfer parse(byte[] message) {
    boolean fits =
        message.length >= HEADER && message.length <= HEADER + MAX_BYTES && message[0] >= 0;
    return fits ? new Transfer(message.clone()) : null;
  }

  int address() {
    return message.get(0);
  }

  boolean isFast() {
    return (message.get(FLAGS) & FAST) != 0;
  }

  boolean isContending() {
    return (message.get(FLAGS) & CONTENDING) != 0;
  }

  /** The clocks after which the transfer is aborted, or 0 if it is not. */
  int clocksBeforeCut() {
    return message.getChar(CUT);
  }

  int readLength() {
    return message.getChar(READ_LENGTH);
  }

  int writeLength() {
    return message.capacity() - HEADER;
  }

  int byteToWrite(int index) {
    return message.get(HEADER + index);
  }

  private Transfer withFlag(int flag) {
    byte[] changed = message();
    changed[FLAGS] = (byte) (changed[FLAGS] | flag);
    return new Transfer(changed);
  }
}
