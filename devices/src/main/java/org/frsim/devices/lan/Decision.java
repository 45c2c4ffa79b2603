package org.frsim.devices.lan;

import java.util.Arrays;
import org.frsim.devices.lan.Verdict.Reason;

/**
 * What the MAC did with a frame, as codes. One is made for every frame, so text is formatted only
 * on demand.
 */
@SuppressWarnings("EnumOrdinal") // A message is read by the same build that wrote it.
final class Decision {
  private static final int LOOPED_BACK_AT = 4;
  private static final int MISSES_AT = 5;
  private static final int FRAME_AT = MISSES_AT + FilterTables.RECORDS;

  private final boolean passed;
  private final Reason reason;
  private final int number;
  private final int matched;
  private final byte[] misses;

  /**
   * Notes a decision.
   *
   * @param number the record or type entry that decided, or {@link Verdict#NONE}
   * @param matched the {@link Criterion} set that this record compared
   * @param misses for each record that was tried and failed, the set on which it did
   */
  Decision(boolean passed, Reason reason, int number, int matched, byte[] misses) {
    this.passed = passed;
    this.reason = reason;
    this.number = number;
    this.matched = matched;
    this.misses = misses;
  }

  static Decision drop(Reason reason) {
    return new Decision(false, reason, Verdict.NONE, 0, new byte[0]);
  }

  static Decision decode(byte[] message) {
    return new Decision(
        message[0] != 0,
        Reason.values()[message[1]],
        message[2],
        message[3],
        Arrays.copyOfRange(message, MISSES_AT, FRAME_AT));
  }

  static byte[] frameOf(byte[] message) {
    return Arrays.copyOfRange(message, FRAME_AT, message.length);
  }

  static boolean isLoopedBack(byte[] message) {
    return message[LOOPED_BACK_AT] != 0;
  }

  /** The message never leaves the process, so its layout is free to change. */
  byte[] encode(byte[] frame, boolean loopedBack) {
    byte[] message = new byte[FRAME_AT + frame.length];
    message[0] = (byte) (passed ? 1 : 0);
    message[1] = (byte) reason.ordinal();
    message[2] = (byte) number;
    message[3] = (byte) matched;
    message[LOOPED_BACK_AT] = (byte) (loopedBack ? 1 : 0);
    System.arraycopy(misses, 0, message, MISSES_AT, misses.length);
    System.arraycopy(frame, 0, message, FRAME_AT, frame.length);
    return message;
  }

  boolean passed() {
    return passed;
  }

  Reason reason() {
    return reason;
  }

  int number() {
    return number;
  }

  String explanation() {
    StringBuilder text = new StringBuilder(reason.words());
    if (reason == Reason.TYPE_ENTRY) {
      text.append(' ').append(number).append(" matches");
    } else if (reason == Reason.RECORD) {
      text.append(' ').append(number).append(" matches on ").append(Criterion.describe(matched));
    }
    for (int record = 0; record < misses.length; record++) {
      if (misses[record] != 0) {
        text.append("; record ").append(record).append(" differs in ");
        text.append(Criterion.describe(misses[record]));
      }
    }
    return text.toString();
  }
}
