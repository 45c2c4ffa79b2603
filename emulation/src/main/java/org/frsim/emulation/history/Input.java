package org.frsim.emulation.history;

/**
 * One thing that entered a board, or the network of several boards, from outside.
 *
 * @param port the input port's name, {@link #HOST_ANSWER} or {@link #EDIT}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Input(long tick, String port, byte[] data) {
  /** What the host answered in the middle of an instruction. */
  public static final String HOST_ANSWER = "?";

  /** A debugger's change to the machine, as {@code Edit} encodes it. */
  public static final String EDIT = "!";

  private static final int OVERHEAD_BYTES = 64;

  /** About how much memory it takes. */
  public long weight() {
    return OVERHEAD_BYTES + (long) data.length;
  }

  boolean isAnswer() {
    return port.equals(HOST_ANSWER);
  }

  public boolean isEdit() {
    return port.equals(EDIT);
  }
}
