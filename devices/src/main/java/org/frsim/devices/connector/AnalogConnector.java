package org.frsim.devices.connector;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.core.port.InputPort;

/**
 * The analogue inputs AN0 to AN31. A message on the port is three bytes: the input's number, and
 * its level from 0 to {@link #FULL_SCALE}, high byte first.
 */
public record AnalogConnector(InputPort toBoard) {
  public static final int INPUTS = 32;

  /** The port's name, for those that know a board only by its ports. */
  public static final String PORT = "adc.in";

  public static final int FULL_SCALE = 1023;

  /** The converter's reference: our choice, and the usual supply of these chips. */
  private static final double REFERENCE_VOLTS = 5;

  /**
   * The message that sets an input such as {@code AN9} to a level such as {@code 2.5V}, {@code
   * 300mV}, {@code 50%} or the converter's own {@code 512}.
   *
   * @throws IllegalArgumentException with words for the user, if either is wrong
   */
  public static byte[] message(String input, String level) {
    int value = parseLevel(level);
    return new byte[] {(byte) parseInput(input), (byte) (value >> 8), (byte) value};
  }

  /** Delivers that message. Call it on the board's thread, between runs. */
  public void set(String input, String level) {
    toBoard.deliver(message(input, level));
  }

  private static int parseInput(String name) {
    for (int input = 0; input < INPUTS; input++) {
      if (name.strip().equalsIgnoreCase("AN" + input)) {
        return input;
      }
    }
    throw new IllegalArgumentException(
        "no analogue input is named '" + name + "'; the board has AN0 to AN" + (INPUTS - 1));
  }

  private static int parseLevel(String text) {
    Matcher match =
        Pattern.compile("(?i)(\\d{1,4})|0x(\\p{XDigit}{1,3})|(\\d{1,4}(?:\\.\\d{1,6})?) ?(V|mV|%)")
            .matcher(text.strip());
    if (match.matches() && match.group(4) == null) {
      int value =
          match.group(1) == null
              ? Integer.parseInt(match.group(2), 16)
              : Integer.parseInt(match.group(1));
      if (value <= FULL_SCALE) {
        return value;
      }
    } else if (match.matches()) {
      String unit = match.group(4);
      double reference =
          unit.equals("%")
              ? 100
              : unit.equalsIgnoreCase("V") ? REFERENCE_VOLTS : 1000 * REFERENCE_VOLTS;
      double share = Double.parseDouble(match.group(3)) / reference;
      if (share <= 1) {
        return (int) Math.min(FULL_SCALE, Math.round(share * (FULL_SCALE + 1)));
      }
    }
    throw new IllegalArgumentException(
        "expected a level from 0V to 5V, 0% to 100% or 0 to 1023, not '" + text + "'");
  }
}
