package org.frsim.api;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A byte stream to and from the firmware; text is UTF-8. Each wait searches the output that earlier
 * waits have not consumed, and consumes it up to the end of the match. The last megabyte is kept.
 */
public interface Terminal {
  /** Queues text, which the firmware gets at its own pace once the board runs. */
  void type(String text);

  /** Queues bytes, as {@link #type} does. */
  void send(byte[] bytes);

  /** Queues a byte that the serial port receives with an error, in order with other input. */
  void sendWithError(byte value, SerialError error);

  /**
   * Gives this end of a serial line a fixed speed and format, such as {@code 57600,8N1}. It then
   * sends at that speed from when the receiver is first enabled, without waiting for the firmware.
   */
  void setLine(String settings);

  /** Waits for this text. */
  void expect(String text);

  /**
   * Waits for a match of up to 1,024 bytes. While more output could make the match longer, it waits
   * for that too, until the line has been quiet for 20 milliseconds.
   *
   * @return the whole match, then its groups; a group that took no part is empty
   */
  List<String> expect(Pattern pattern);

  /** Waits for a line feed, and returns the line without its ending. */
  String readLine();

  /** Waits for this many bytes. */
  byte[] read(int count);

  /** Everything that the firmware has sent, whether or not a wait has consumed it. */
  String output();
}
