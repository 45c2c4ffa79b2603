package org.frsim.debug.code;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.frsim.core.cpu.Cpu;

/**
 * A table of 256 vectors in an image (core manual 4.7.10). Vector 0, reset, is its last word.
 *
 * @param address the value of TBR that selects it
 */
public record VectorTable(int address) {
  public static final int VECTORS = 256;
  public static final int BYTES = 4 * VECTORS;
  public static final int RESET = 0;

  /** This entry holds the mode byte, and no address. */
  public static final int MODE = 1;

  /** The table that the CPU uses until TBR is written. */
  public static final VectorTable AT_RESET = new VectorTable(Cpu.RESET_TBR);

  private static final int MIN_HANDLERS_OF_A_GUESS = 8;

  public int entryAddress(int vector) {
    return address + BYTES - 4 - 4 * vector;
  }

  public int handler(CodeMemory memory, int vector) {
    return memory.peek(entryAddress(vector), 4);
  }

  /** Whether any vector other than reset leads to the address. */
  public boolean hasHandler(CodeMemory memory, int handler) {
    for (int vector = MODE + 1; vector < VECTORS; vector++) {
      if (handler(memory, vector) == handler) {
        return true;
      }
    }
    return false;
  }

  /**
   * The table at the reset address if the image has it, or else those that look like one. An image
   * may be linked for a flash that moves after reset, or for a boot loader that starts it.
   */
  static List<VectorTable> findIn(ImageMemory memory) {
    if (IntStream.range(0, VECTORS / 4)
        .anyMatch(vector -> memory.allowsFunctionAt(AT_RESET.handler(memory, vector)))) {
      return List.of(AT_RESET);
    }
    List<VectorTable> tables = new ArrayList<>();
    for (ImageMemory.Region region : memory.regions()) {
      for (long end = (long) BYTES - (region.address() & (BYTES - 1));
          end <= region.size();
          end += BYTES) {
        VectorTable table = new VectorTable(region.address() + (int) end - BYTES);
        if (table.looksReal(memory)) {
          tables.add(table);
        }
      }
    }
    return tables;
  }

  private boolean looksReal(ImageMemory memory) {
    int afterModeByte = handler(memory, MODE) & 0xFFFFFF;
    if (!memory.allowsFunctionAt(handler(memory, RESET))
        || (afterModeByte != 0 && afterModeByte != 0xFFFFFF)) {
      return false;
    }
    int handlers = 0;
    int others = 0;
    for (int vector = MODE + 1; vector < VECTORS / 4; vector++) {
      int handler = handler(memory, vector);
      if (memory.allowsFunctionAt(handler)) {
        handlers++;
      } else if (handler != 0 && handler != -1) {
        others++;
      }
    }
    return others == 0 || handlers >= Math.max(MIN_HANDLERS_OF_A_GUESS, 2 * others);
  }
}
