package org.frsim.debug.polling;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.bus.Lanes;

/** What some bits of a read would have to be. */
public record WantedBits(RegisterRead read, int mask, int value) {
  /** Such as "bit 5", "bit 7 to clear" or "bits 0-5 to read 0x2". */
  public String describe() {
    if (Integer.bitCount(mask) == 1) {
      return "bit " + Integer.numberOfTrailingZeros(mask) + (value == 0 ? " to clear" : "");
    }
    if (mask == Lanes.mask(read.size())) {
      return "the value 0x" + Integer.toHexString(value);
    }
    List<String> runs = new ArrayList<>();
    for (long left = Integer.toUnsignedLong(mask); left != 0; ) {
      int first = Long.numberOfTrailingZeros(left);
      int end = first + Long.numberOfTrailingZeros(~(left >>> first));
      runs.add(first + (end == first + 1 ? "" : "-" + (end - 1)));
      left &= -1L << end;
    }
    return "bits " + String.join(", ", runs) + " to read 0x" + Integer.toHexString(value);
  }
}
