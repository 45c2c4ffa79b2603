package org.frsim.devices.timer;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.frsim.core.bus.Forecast;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.BaudClock;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.ChipRule;
import org.jspecify.annotations.Nullable;

/** A U-timer (core manual 6.7): an interval timer whose output is a UART's baud clock. */
public final class UTimer implements BaudClock {
  /** It can be cascaded with the U-timer that {@link Block#clockedBy} names. */
  public static final BlockType TYPE = BlockType.repeatable("u-timer", 4, UTimer::new);

  private static final int LEAST_CASCADED_RELOAD = 2;

  private final DeviceContext device;
  private final Clock clock;
  private final Signal irq;
  private final Event underflow;
  private final DownCounter counter = new DownCounter();
  private final List<Runnable> followers = new ArrayList<>();
  private final List<BooleanSupplier> uses = new ArrayList<>();

  /** The timer whose underflows this one can count, or null if it cannot be cascaded. */
  private final @Nullable UTimer lower;

  private final String channel;
  private final Register reload;
  private final Field oddPeriod;
  private final Field interruptEnable;
  private final Field underflowed;
  private final Field cascaded;
  private final Field started;
  private final Field keep;

  private UTimer(Backplane backplane, Block block) {
    lower = backplane.find(block.clock(), UTimer.class);
    channel = block.suffix();
    device = backplane.machine().newDevice(block.name(), "core manual 6.7");
    clock = backplane.peripheralClock();
    irq = backplane.interrupt(block.vector(0));
    underflow = device.event("underflow", this::catchUp).background();

    Registers registers = backplane.registers(device, block);
    registers
        .half("UTIM" + channel, 0)
        .describedAs("Count")
        .readOnly()
        .widths(2)
        .reads(this::count)
        .forecast(this::forecastCount);
    reload = registers.half("UTIMR" + channel, 0).describedAs("Reload value").writeOnly().widths(2);
    reload.beforeWrite((previous, written, lanes) -> advance()).onWrite(this::retime);

    Register control = registers.byteWide("UTIMC" + channel, 3).describedAs("Control").resetTo(1);
    oddPeriod = control.flag("UCC1", 7).describedAs("Period is 2n + 3 instead of 2n + 2");
    interruptEnable = control.flag("UTIE", 4).describedAs("Interrupt on UNDR");
    underflowed =
        control
            .flag("UNDR", 3)
            .describedAs("The counter has underflowed")
            .clearedByWritingZero()
            .readsOnesWhenModified();
    cascaded = control.flag("CLKS", 2).describedAs("Count the underflows of the other U-timer");
    started = control.flag("UTST", 1).describedAs("Start");
    keep = control.flag("UTCR", 0).describedAs("Write 0 to clear the counter").readOnly();
    control.beforeWrite((previous, written, lanes) -> advance());
    control.onWrite((previous, written, lanes) -> controlWritten(previous, written));

    device.state(state -> counter.visitState(state.within("counter")));
    device.onReset(level -> reset());
    if (lower != null) {
      lower.onRetimed(this::lowerRetimed);
      lower.usedWhile(() -> cascaded.isSet() && started.isSet());
    }
  }

  @Override
  public long edges() {
    return started.isSet() ? counter.underflowsAt(pulses()) : counter.underflows();
  }

  @Override
  public boolean isRunning() {
    UTimer source = source();
    return started.isSet() && (source == null || source.isRunning());
  }

  @Override
  public double edgesPerSecond() {
    UTimer source = source();
    double pulses = source == null ? clock.hertz() : source.edgesPerSecond();
    return started.isSet() ? 2 * pulses / counter.period() : 0;
  }

  @Override
  public void schedule(Event event, long edge) {
    UTimer source = source();
    if (edge <= edges()) {
      event.afterCycles(clock, 0);
    } else if (!started.isSet()) {
      event.cancel();
    } else if (source == null) {
      event.atCycle(clock, counter.pulseOf(edge));
    } else {
      source.schedule(event, counter.pulseOf(edge));
    }
  }

  @Override
  public void onRetimed(Runnable action) {
    followers.add(action);
  }

  @Override
  public void usedWhile(BooleanSupplier condition) {
    uses.add(condition);
  }

  private void reset() {
    counter.load(0, 0);
    counter.setReload(0, false);
    counter.lowerOutput();
    update();
  }

  private int count() {
    return started.isSet() ? counter.valueAt(pulses()) : counter.value();
  }

  private @Nullable Forecast forecastCount() {
    if (!started.isSet()) {
      return Forecast.STEADY;
    }
    // In cascade the steps are uneven.
    return source() != null
        ? null
        : Forecast.counting(-1, clock, counter.nextStepAfter(pulses()), 1, count());
  }

  private void controlWritten(int previous, int written) {
    boolean wasStarted = started.of(previous) != 0;
    boolean clear = keep.of(written) == 0;
    if (wasStarted && started.isSet()) {
      checkLiveChange(cascaded.of(previous ^ written) != 0, clear);
    }
    if (lower == null && cascaded.isSet()) {
      device.broken(
          ChipRule.UTIMER_CASCADE, cascaded.fullName() + " must be 0 on channel " + channel);
    }
    if (clear) {
      counter.load(pulses(), 0);
      counter.lowerOutput();
    } else {
      counter.load(pulses(), started.isSet() && !wasStarted ? reload.get() : counter.value());
    }
    retime();
  }

  private void checkLiveChange(boolean sourceChanged, boolean clear) {
    if (sourceChanged) {
      device.broken(ChipRule.TIMER_LIVE, cascaded.fullName() + " changed while UTST is 1");
    }
    if (clear && isOutputUsed()) {
      String detail = " cleared a running timer that clocks a UART or the other U-timer";
      device.broken(ChipRule.TIMER_LIVE, keep.fullName() + detail);
    }
  }

  private boolean isOutputUsed() {
    for (BooleanSupplier use : uses) {
      if (use.getAsBoolean()) {
        return true;
      }
    }
    return false;
  }

  private void retime() {
    if (source() != null && started.isSet() && reload.get() < LEAST_CASCADED_RELOAD) {
      String detail = reload.fullName() + " must be 2 or more while CLKS is 1";
      device.broken(ChipRule.UTIMER_CASCADE, detail);
    }
    counter.setReload(reload.get(), oddPeriod.isSet());
    update();
    followers.forEach(Runnable::run);
  }

  private void lowerRetimed() {
    if (cascaded.isSet()) {
      catchUp();
      followers.forEach(Runnable::run);
    }
  }

  private void catchUp() {
    advance();
    update();
  }

  private void advance() {
    if (started.isSet()) {
      long before = counter.underflows();
      counter.advanceTo(pulses());
      if (counter.underflows() != before) {
        underflowed.set(true);
      }
    }
  }

  /**
   * While the flag is set, further underflows have no effect, so no event is scheduled for them.
   */
  private void update() {
    if (started.isSet() && !underflowed.isSet()) {
      schedule(underflow, counter.underflows() + 1);
    } else {
      underflow.cancel();
    }
    irq.set(underflowed.isSet() && interruptEnable.isSet());
  }

  private long pulses() {
    UTimer source = source();
    return source == null ? clock.cycles() : source.edges();
  }

  private @Nullable UTimer source() {
    return cascaded.isSet() ? lower : null;
  }
}
