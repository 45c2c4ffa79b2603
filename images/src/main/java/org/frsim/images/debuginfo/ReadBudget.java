package org.frsim.images.debuginfo;

/**
 * Limits the memory that one file's debug information may take. Records refer to one another
 * freely, so without this a small file could cost without bound.
 */
public final class ReadBudget {
  /** The cause to report when the budget runs out. */
  public static final String EXCEEDED = "it needs more than the limit of 256 MiB";

  private static final long MAX_BYTES = 256 << 20;
  private static final int OBJECT_BYTES = 96;

  private long spent;

  /** Charges for one object with so many characters of text. Returns false if that is too much. */
  public boolean charge(int characters) {
    spent += OBJECT_BYTES + characters;
    return spent <= MAX_BYTES;
  }
}
