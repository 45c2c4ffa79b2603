package org.frsim.core.wait;

import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Lanes;
import org.frsim.core.cpu.Cpu;

/**
 * The registers and memory cells that an iteration uses, each with the slope of its value.
 * Registers go by their numbers, and cells follow in the order of their first use. An input is a
 * variable that is read before it is written, and so carries state from one iteration to the next.
 */
final class LoopVariables {
  static final int COUNT = Long.SIZE;

  /** Stands for a cell that cannot be followed. */
  static final int NO_CELL = -1;

  private static final int FIRST_CELL = 32;

  private final Cpu cpu;
  private final Bus bus;
  private final Slope[] slopes = new Slope[COUNT];
  private final int[] startValues = new int[COUNT];

  // Of cells. Two addresses may reach the same word, so a cell is known by its index in memory.
  private final int[] indexes = new int[COUNT];
  private final int[] addresses = new int[COUNT];
  private final int[] sizes = new int[COUNT];

  private Slope[] assumed = {};
  private int end;

  // Sets of variables, a bit for each.
  private long used;
  private long inputs;
  private long written;
  private long overwrittenInPart;

  private int lastTimerSteps;
  private boolean hasCounter;
  private boolean remembersTimer;

  LoopVariables(Cpu cpu, Bus bus) {
    this.cpu = cpu;
    this.bus = bus;
  }

  /** Starts an iteration whose inputs are assumed to have these slopes. */
  void clear(Slope[] assumedSlopes) {
    assumed = assumedSlopes;
    end = FIRST_CELL;
    used = 0;
    inputs = 0;
    written = 0;
    overwrittenInPart = 0;
  }

  Slope read(int variable) {
    if ((used >>> variable & 1) == 0) {
      addInput(variable);
    }
    return slopes[variable];
  }

  void write(int variable, Slope slope) {
    used |= 1L << variable;
    written |= 1L << variable;
    slopes[variable] = slope;
  }

  /** The cell at this address, whose word has this index in memory, or {@link #NO_CELL}. */
  int cell(int index, int address, int size, boolean write) {
    int lanes = lanesOf(address, size);
    long overlapping = 0;
    for (int cell = FIRST_CELL; cell < end; cell++) {
      int others = indexes[cell] == index ? lanesOf(addresses[cell], sizes[cell]) : 0;
      if (others == lanes && (overwrittenInPart >>> cell & 1) == 0) {
        return cell;
      }
      overlapping |= (others & lanes) == 0 ? 0 : 1L << cell;
    }
    // Functions may use the same stack space for locals of different sizes.
    if (end == COUNT || (overlapping != 0 && (!write || (overlapping & inputs) != 0))) {
      return NO_CELL;
    }
    overwrittenInPart |= overlapping;
    indexes[end] = index;
    addresses[end] = address;
    sizes[end] = size;
    return end++;
  }

  /** Whether the iteration stored to a word whose index in memory is in this range. */
  boolean hasStoredIn(int lowest, int highest) {
    for (int cell = FIRST_CELL; cell < end; cell++) {
      if ((written >>> cell & 1) != 0 && indexes[cell] >= lowest && indexes[cell] <= highest) {
        return true;
      }
    }
    return false;
  }

  int valueOf(int variable) {
    return variable < FIRST_CELL
        ? cpu.r[variable]
        : Lanes.extract(bus.words()[indexes[variable]], addresses[variable], sizes[variable]);
  }

  /**
   * At the end of the iteration: whether each input has moved on as its assumed slope says, which
   * by induction proves the slopes for later iterations. Assumptions that were wrong are replaced
   * by what was seen, for the next try.
   */
  boolean confirmSlopes(Bounds bounds) {
    boolean confirmed = true;
    hasCounter = false;
    remembersTimer = false;
    lastTimerSteps = 0;
    for (long rest = inputs; rest != 0; rest &= rest - 1) {
      int variable = Long.numberOfTrailingZeros(rest);
      Slope before = assumed[variable];
      Slope after = bounds.linear(slopes[variable]);
      int change = valueOf(variable) - startValues[variable];
      if (before.perLastCount() != 0 && !remembersTimer) {
        lastTimerSteps = change / before.perLastCount();
        remembersTimer = true;
      }
      hasCounter |= before.perIteration() != 0;
      if (after.perIteration() != before.perIteration()
          || after.perLastCount() != 0
          || after.perCount() != before.perLastCount()
          || change != before.perIteration() + before.perLastCount() * lastTimerSteps) {
        assumed[variable] = Slope.linear(after.perCount() == 0 ? change : 0, after.perCount(), 0);
        confirmed = false;
      }
    }
    return confirmed;
  }

  /** How far the timer moved since the iteration before, as the inputs that remember it show. */
  int lastTimerSteps() {
    return lastTimerSteps;
  }

  /** Whether an input depends on the timer's count in the iteration before. */
  boolean remembersTimer() {
    return remembersTimer;
  }

  /** Whether an input moves with each iteration. */
  boolean hasCounter() {
    return hasCounter;
  }

  /** Moves the counters among the inputs on by this many iterations. */
  void advance(int iterations) {
    for (long rest = inputs; rest != 0; rest &= rest - 1) {
      int variable = Long.numberOfTrailingZeros(rest);
      int perIteration = assumed[variable].perIteration();
      if (perIteration != 0) {
        int value = valueOf(variable) + perIteration * iterations;
        if (variable < FIRST_CELL) {
          cpu.r[variable] = value;
        } else {
          bus.write(addresses[variable], sizes[variable], value);
        }
      }
    }
  }

  private void addInput(int variable) {
    used |= 1L << variable;
    inputs |= 1L << variable;
    startValues[variable] = valueOf(variable);
    slopes[variable] = assumed[variable];
  }

  private static int lanesOf(int address, int size) {
    return ((1 << size) - 1) << (address & 3 & -size);
  }
}
