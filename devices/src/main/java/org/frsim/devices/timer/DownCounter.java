package org.frsim.devices.timer;

import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;

/**
 * A counter that counts pulses down and reloads when it underflows. It stores its value at one
 * pulse, and computes later values from that instead of ticking.
 */
final class DownCounter implements Stateful {
  private static final int MAX_COUNT = 0x10000;

  private long origin;
  private int count;
  private long underflows;
  private boolean outputHigh;
  private int reload;
  private boolean stretched;

  /** Sets the value at a pulse. The total of underflows is not reset. */
  void load(long pulse, int value) {
    origin = pulse;
    count = value;
  }

  /**
   * Sets what later underflows load. Call {@link #advanceTo} first.
   *
   * @param stretchHigh whether the output's high half lasts one more pulse than its low half
   */
  void setReload(int value, boolean stretchHigh) {
    reload = value;
    stretched = stretchHigh;
  }

  /** Clears the flip-flop that each underflow toggles. */
  void lowerOutput() {
    outputHigh = false;
  }

  /** The value at the pulse last loaded at or advanced to. */
  int value() {
    return count;
  }

  long underflows() {
    return underflows;
  }

  int valueAt(long pulse) {
    long sinceFirst = Math.max(0, pulse - origin) - count - 1;
    if (sinceFirst < 0) {
      return (int) (-sinceFirst - 1);
    }
    long phase = sinceFirst % period();
    return (int) ((phase < nextHalf() ? nextHalf() : period()) - phase - 1);
  }

  /** The first pulse after this one that changes the value. */
  long nextStepAfter(long pulse) {
    return Math.max(pulse, origin) + 1;
  }

  /** Underflows since power-on. */
  long underflowsAt(long pulse) {
    long sinceFirst = pulse - origin - count - 1;
    if (sinceFirst < 0) {
      return underflows;
    }
    long period = period();
    return underflows + 1 + 2 * (sinceFirst / period) + (sinceFirst % period >= nextHalf() ? 1 : 0);
  }

  /** The pulse at which a future underflow, given by its number, will happen. */
  long pulseOf(long underflow) {
    long afterFirst = Math.max(0, underflow - underflows - 1);
    return origin + count + 1 + (afterFirst / 2) * period() + (afterFirst % 2) * nextHalf();
  }

  void advanceTo(long pulse) {
    if (pulse > origin) {
      long total = underflowsAt(pulse);
      load(pulse, valueAt(pulse));
      outputHigh ^= ((total - underflows) & 1) != 0;
      underflows = total;
    }
  }

  @Override
  public void visitState(StateVisitor state) {
    // The limit allows decades of pulses, and a prescaler can multiply it without overflow.
    origin = Math.min(state.count("origin", origin), 1L << 55);
    count = state.i32("count", count, 0, MAX_COUNT);
    underflows = state.i64("underflows", underflows);
    outputHigh = state.bool("outputHigh", outputHigh);
    reload = state.i32("reload", reload, 0, MAX_COUNT);
    stretched = state.bool("stretched", stretched);
  }

  /** Pulses in one period of the output, which has two underflows. */
  long period() {
    return 2L * reload + (stretched ? 3 : 2);
  }

  private long nextHalf() {
    return reload + (stretched && !outputHigh ? 2L : 1L);
  }
}
