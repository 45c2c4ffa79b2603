package org.frsim.devices.clock;

import org.frsim.core.bus.Forecast;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Reset;
import org.frsim.core.device.Signal;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.devices.ChipRule;

/** The time-base counter and its interval timer (core manual 4.10.9.3 and 4.10.10). */
final class TimeBase {

  private static final int[] INTERVAL_BITS = {11, 12, 13, 22, 23, 24, 25, 26};

  private final DeviceContext device;
  private final Clock clock;
  private final Signal request;
  private final Event overflow;
  private final Field flag;
  private final Field enable;
  private final Field interval;
  private final Field synchronousStandby;
  private Runnable onClear = () -> {};

  /** The base clock's count when the counter was last cleared. */
  private long origin;

  /** The base clock's count at the next overflow. Until then the stored flag is up to date. */
  private long nextOverflow;

  TimeBase(Signal request, DeviceContext device, Registers registers, Clock clock) {
    this.device = device;
    this.clock = clock;
    this.request = request;
    overflow = device.event("overflow", this::update).background();

    Register control = registers.byteWide("TBCR", 2).describedAs("Time-base counter control");
    flag =
        control
            .flag("TBIF", 7)
            .describedAs("The interval has passed")
            .clearedByWritingZero()
            .readsOnesWhenModified();
    flag.reads(() -> hasOverflowed() ? 1 : 0);
    control.forecast(() -> hasOverflowed() ? Forecast.STEADY : Forecast.until(clock, nextOverflow));
    enable = control.flag("TBIE", 6).describedAs("Interrupt on TBIF");
    interval = control.field("TBC", 3, 3).describedAs("Interval").resetOnlyBy(Reset.PIN);
    control
        .flag("SYNCR", 1)
        .describedAs("Reset only between bus accesses")
        .resetOnlyBy(Reset.SETTINGS);
    synchronousStandby =
        control
            .flag("SYNCS", 0)
            .describedAs("Enter a standby only when STCR is read")
            .resetOnlyBy(Reset.SETTINGS);
    control.beforeWrite((previous, written, lanes) -> beforeWrite(written));
    control.onWrite(this::plan);
    KeySequence.declare(
        registers.byteWide("CTBR", 3).describedAs("Time-base counter clear"), this::clear);

    device.state(
        state -> {
          origin = state.i64("timeBaseOrigin", origin);
          nextOverflow = state.i64("nextOverflow", nextOverflow);
        });
    device.onReset(
        level -> {
          origin = level.includes(Reset.SETTINGS) ? clock.cycles() : origin;
          plan();
        });
  }

  Clock clock() {
    return clock;
  }

  Field interruptEnable() {
    return enable;
  }

  Field synchronousStandby() {
    return synchronousStandby;
  }

  void onClear(Runnable action) {
    onClear = action;
  }

  void clear() {
    flag.set(hasOverflowed());
    origin = clock.cycles();
    plan();
    onClear.run();
  }

  /** The base clock's count at which the counter next passes a multiple of 2 to this power. */
  long nextEdge(int bits) {
    return origin + ((((clock.cycles() - origin) >> bits) + 1) << bits);
  }

  private boolean hasOverflowed() {
    return flag.isSet() || clock.cycles() >= nextOverflow;
  }

  private void beforeWrite(int written) {
    flag.set(hasOverflowed());
    if (enable.isSet() && enable.of(written) != 0 && interval.of(written) != interval.get()) {
      device.broken(ChipRule.TIMEBASE_LIVE, interval.fullName() + " changed while TBIE is 1");
    }
  }

  private void update() {
    flag.set(hasOverflowed());
    plan();
  }

  private void plan() {
    nextOverflow = nextEdge(INTERVAL_BITS[interval.get()]);
    request.set(enable.isSet() && flag.isSet());
    if (enable.isSet() && !flag.isSet()) {
      overflow.atCycle(clock, nextOverflow);
    } else {
      overflow.cancel();
    }
  }
}
