package org.frsim.scenario;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.frsim.api.ExpectationError;

/**
 * Sends one file by XMODEM or YMODEM, as Chuck Forsberg's protocol reference describes them. The
 * receiver chooses between the checksum and the CRC. A failure throws {@link ExpectationError}.
 */
public final class XmodemSender {
  public static final int SHORT_BLOCK = 128;
  public static final int LONG_BLOCK = 1024;

  private static final int SOH = 0x01;
  private static final int STX = 0x02;
  private static final int EOT = 0x04;
  private static final int ACK = 0x06;
  private static final int NAK = 0x15;
  private static final int CAN = 0x18;
  private static final int WANTS_CRC = 'C';
  private static final byte PADDING = 0x1a;
  private static final int MAX_TRIES = 10;

  /** Longer than a character takes at 300 baud, and much shorter than a receiver's time-out. */
  private static final Duration QUIET = Duration.ofMillis(50);

  /** The serial line to the receiver. */
  public interface SerialLine {
    void send(byte[] bytes);

    /** Waits for one of these bytes, skips all others, and returns it. Throws after a time-out. */
    int awaitAny(String description, int... wanted);

    /** Whether nothing is waiting to be read, and nothing arrives for this long. */
    boolean staysQuiet(Duration time);
  }

  private final SerialLine line;
  private final int neededBytes;
  private int sentBytes;
  private boolean crc;

  /** The receiver has ended the transfer, having got all that it needs. */
  private static final class FinishedEarlyException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  public XmodemSender(SerialLine line) {
    this(line, Integer.MAX_VALUE);
  }

  /** Once so many bytes have been sent, the receiver may cancel without that being a failure. */
  public XmodemSender(SerialLine line, int neededBytes) {
    this.line = line;
    this.neededBytes = neededBytes;
  }

  /** XMODEM does not send the length, so the receiver also gets the padding of the last block. */
  public void sendXmodem(byte[] content, int blockSize) {
    awaitFirstRequest();
    sendUnlessFinishedEarly(() -> sendData(content, blockSize));
  }

  /** Sends a batch of one file. */
  public void sendYmodem(String name, byte[] content, int blockSize) {
    byte[] header = (name + "\0" + content.length + "\0").getBytes(StandardCharsets.UTF_8);
    awaitFirstRequest();
    sendBlock(
        0,
        Arrays.copyOf(header, header.length <= SHORT_BLOCK ? SHORT_BLOCK : LONG_BLOCK),
        true,
        "the header");
    awaitRequest();
    sendUnlessFinishedEarly(
        () -> {
          sendData(content, blockSize);
          awaitRequest();
          sendBlock(0, new byte[SHORT_BLOCK], true, "the end of the batch");
        });
  }

  private static void sendUnlessFinishedEarly(Runnable rest) {
    try {
      rest.run();
    } catch (FinishedEarlyException done) {
      // Nothing more may be sent: the receiver would take it for a command.
    }
  }

  /** A 'C' in a prompt or an echoed command is no request: a real one is followed by silence. */
  private void awaitFirstRequest() {
    do {
      awaitRequest();
    } while (!line.staysQuiet(QUIET));
  }

  private void awaitRequest() {
    crc = await("the receiver's request for data (C or NAK)", WANTS_CRC, NAK) == WANTS_CRC;
  }

  private void sendData(byte[] content, int blockSize) {
    int number = 1;
    for (int at = 0; at < content.length; number++) {
      // A receiver that knows only the checksum is unlikely to know long blocks.
      int size = crc && content.length - at > SHORT_BLOCK ? blockSize : SHORT_BLOCK;
      byte[] data = Arrays.copyOfRange(content, at, at + size);
      Arrays.fill(data, Math.min(size, content.length - at), size, PADDING);
      at += size;
      sentBytes = at;
      sendBlock(number, data, number == 1, "block " + number);
    }
    sendUntilAcknowledged(new byte[] {EOT}, false, "the end of the file");
  }

  private void sendBlock(int number, byte[] data, boolean requested, String what) {
    ByteBuffer block = ByteBuffer.allocate(3 + data.length + (crc ? 2 : 1));
    block
        .put((byte) (data.length == SHORT_BLOCK ? SOH : STX))
        .put((byte) number)
        .put((byte) ~number)
        .put(data);
    if (crc) {
      block.putShort((short) crc16(data));
    } else {
      block.put((byte) IntStream.range(0, data.length).map(i -> data[i]).sum());
    }
    sendUntilAcknowledged(block.array(), requested, what);
  }

  /**
   * Until it has a block, a receiver repeats its request instead of sending NAK. One repeat may
   * have crossed the block on the line, so only a second one asks for the block again.
   */
  private void sendUntilAcknowledged(byte[] bytes, boolean requested, String what) {
    String description = "an acknowledgement of " + what;
    for (int tries = 0; tries < MAX_TRIES; tries++) {
      line.send(bytes);
      int answer = await(description, ACK, NAK, requested ? WANTS_CRC : NAK);
      if (answer == WANTS_CRC) {
        answer = await(description, ACK, NAK, WANTS_CRC);
      }
      if (answer == ACK) {
        return;
      }
    }
    throw new ExpectationError(description, "the receiver refused it " + MAX_TRIES + " times");
  }

  /** Two CANs cancel the transfer. One alone may be noise. */
  private int await(String description, int... wanted) {
    int[] orCancel = IntStream.concat(IntStream.of(wanted), IntStream.of(CAN)).toArray();
    int answer = line.awaitAny(description, orCancel);
    if (answer == CAN) {
      answer = line.awaitAny(description, orCancel);
    }
    if (answer == CAN && sentBytes >= neededBytes) {
      throw new FinishedEarlyException();
    } else if (answer == CAN) {
      throw new ExpectationError(description, "the receiver cancelled the transfer");
    }
    return answer;
  }

  /** The CCITT polynomial, starting from 0. */
  static int crc16(byte[] data) {
    int crc = 0;
    for (byte each : data) {
      crc ^= (each & 0xff) << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1 ^ ((crc & 0x8000) != 0 ? 0x1021 : 0)) & 0xffff;
      }
    }
    return crc;
  }
}
