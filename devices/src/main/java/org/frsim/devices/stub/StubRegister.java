package org.frsim.devices.stub;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import org.frsim.core.bus.Forecast;
import org.frsim.core.bus.Lanes;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.port.OutputPort;
import org.frsim.core.time.Event;
import org.frsim.core.time.Scheduler;
import org.jspecify.annotations.Nullable;

/**
 * A register whose behaviour is given as data. A read starts from the stored value, takes some bits
 * from a sequence or a counter if there is one, and then applies the bits that are fixed.
 */
public final class StubRegister {
  private final Register register;
  private final DeviceContext device;
  private final List<IntConsumer> writeListeners = new ArrayList<>();
  private boolean readOnly;
  private int ones;
  private int zeros;
  private @Nullable ValueSource source;
  private int sourceMask;
  private int changeCount;

  public StubRegister(Register register) {
    this.register = register;
    device = register.device();
    register.reads(this::read).forecast(this::forecast).onWrite(this::written);
  }

  /** Writes are not stored, but still reach a terminal and start changes. */
  public void ignoreWrites() {
    readOnly = true;
  }

  /** Makes these bits always read as 1, and those as 0. */
  public void fixBits(int ones, int zeros) {
    this.ones = ones;
    this.zeros = zeros;
  }

  /** One value of a sequence, and how many reads give it. */
  public record Step(int value, int reads) {}

  /** Reads give the steps in turn. The last one stays, unless the sequence repeats. */
  public void readSequence(List<Step> steps, boolean repeats, int mask) {
    setSource(new Sequence(steps, repeats), mask);
  }

  /** Counts on from the stored value: once in each period, or after each read if that is 0. */
  public void count(int step, long periodNanos, int mask) {
    Scheduler time = device.machine().scheduler();
    Counter counter = new Counter(register, time, step, time.toTicks(periodNanos));
    setSource(counter, mask);
    writeListeners.add(
        value -> {
          if (!readOnly) {
            counter.restart();
          }
        });
  }

  /** Stores the bits of a value that are in the mask, a time after each reset. */
  public void changeAfterReset(long delayNanos, int value, int mask) {
    Event change = newChange(value, mask);
    device.onReset(level -> change.afterNanos(delayNanos));
  }

  /** The same a time after a write to the trigger. A further write starts the delay again. */
  public void changeAfterWrite(
      StubRegister trigger, IntPredicate matches, long delayNanos, int value, int mask) {
    Event change = newChange(value, mask);
    device.onReset(level -> change.cancel());
    trigger.writeListeners.add(
        written -> {
          if (matches.test(written)) {
            change.afterNanos(delayNanos);
          }
        });
  }

  /** Sends the low byte of each write. */
  public void sendWritesTo(OutputPort terminal) {
    writeListeners.add(value -> terminal.send(new byte[] {(byte) value}));
  }

  /** Sets bits of the stored value, as hardware sets a flag. */
  public void setBits(int bits) {
    register.set(register.get() | bits);
  }

  private Event newChange(int value, int mask) {
    return device.event(
        register.name() + ".change" + changeCount++,
        () -> register.set((register.get() & ~mask) | (value & mask)));
  }

  private void setSource(ValueSource values, int mask) {
    source = values;
    sourceMask = mask;
    register.afterRead(values::advance);
    device.onReset(level -> values.restart());
    device.state(state -> values.visitState(state.within(register.name())));
  }

  private int read() {
    int value = register.get();
    if (source != null) {
      value = (value & ~sourceMask) | (source.value() & sourceMask);
    }
    return (value | ones) & ~zeros;
  }

  /** Changes and interrupts are events, which end any forecast by themselves. */
  private @Nullable Forecast forecast() {
    if (source == null) {
      return Forecast.STEADY;
    }
    return source.forecast((ones | zeros) == 0 && sourceMask == Lanes.mask(register.size()));
  }

  private void written(int previous, int value, int lanes) {
    if (readOnly) {
      register.set(previous);
    }
    for (IntConsumer listener : writeListeners) {
      listener.accept(value);
    }
  }
}
