package org.frsim.devices.timer;

import java.util.List;
import org.frsim.core.bus.Forecast;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;
import org.frsim.devices.ChipRule;
import org.frsim.devices.DmaTrigger;

/**
 * A 16-bit reload timer (core manual 6.6). The chip has no timer pins; we take the input as low, so
 * it gives no events or triggers, and opens the gate only where that is active low.
 */
public final class ReloadTimer {
  public static final BlockType TYPE =
      BlockType.repeatable(
          "reload-timer", 8, (backplane, block) -> new ReloadTimer(backplane, block, 2));

  /** The MB91460's, whose CSL has a third bit. */
  public static final BlockType WIDE_PRESCALER_TYPE =
      BlockType.repeatable(
          "mb91460-reload-timer", 8, (backplane, block) -> new ReloadTimer(backplane, block, 3));

  /** By CSL, as powers of 2. Codes 4 to 7 are unknown; these are our choice. */
  private static final int[] PRESCALER_BITS = {1, 3, 5, 7, 6, 6, 7, 7};

  private static final int EXTERNAL_CLOCK = 3;
  private static final int HIGH_GATE = 0b101;
  private static final int STOPPED_COUNT = 0xFFFF;

  private final DeviceContext device;
  private final Clock clock;
  private final int vector;
  private final Signal irq;
  private final Event underflow;
  private final DownCounter counter = new DownCounter();
  private final Register reload;
  private final Field clockSelect;
  private final Field mode;
  private final Field reloads;
  private final Field interruptEnable;
  private final Field underflowed;
  private final Field enabled;
  private final List<Field> fixedWhileEnabled;

  private boolean running;

  /** The cycle at which the prescaler was cleared. */
  private long startCycle;

  private ReloadTimer(Backplane backplane, Block block, int clockSelectBits) {
    String channel = block.suffix();
    device = backplane.machine().newDevice(block.name(), "core manual 6.6");
    clock = backplane.peripheralClock();
    vector = block.vector(0);
    irq = backplane.interrupt(vector);
    underflow = device.event("underflow", this::catchUp).background();

    Registers registers = backplane.registers(device, block);
    reload = registers.half("TMRLR" + channel, 0).describedAs("Reload value").writeOnly().widths(2);
    reload.onWrite(this::reloadWritten);
    registers
        .half("TMR" + channel, 2)
        .describedAs("Count")
        .readOnly()
        .widths(2)
        .reads(this::count)
        .forecast(this::forecastCount);

    Register control = registers.half("TMCSR" + channel, 6).describedAs("Control and status");
    clockSelect = control.field("CSL", 10, clockSelectBits).describedAs("Count clock");
    mode = control.field("MOD", 7, 3).describedAs("Trigger and gate mode");
    Field outputLevel = control.flag("OUTL", 5).describedAs("Output polarity");
    reloads = control.flag("RELD", 4).describedAs("Reload on underflow");
    interruptEnable = control.flag("INTE", 3).describedAs("Interrupt on UF");
    underflowed =
        control
            .flag("UF", 2)
            .describedAs("The counter has underflowed")
            .clearedByWritingZero()
            .readsOnesWhenModified();
    enabled = control.flag("CNTE", 1).describedAs("Enable counting");
    control.trigger("TRG", 0, this::trigger).describedAs("Load the counter and start");
    fixedWhileEnabled = List.of(clockSelect, mode, outputLevel, reloads, interruptEnable);
    control.beforeWrite((previous, written, lanes) -> beforeControlWrite(previous, written));
    clockSelect.onChange(() -> restartPrescaler(clock.cycles(), counter.value()));
    mode.onChange(() -> restartPrescaler(clock.cycles(), counter.value()));
    control.onWrite(this::update);

    device.state(this::visitState);
    device.onReset(level -> reset());
    backplane.offerToDma(block, 0, dmaTrigger());
  }

  /** The underflow interrupt, whose flag the DMA controller clears. */
  private DmaTrigger dmaTrigger() {
    return new DmaTrigger() {
      @Override
      public int vector() {
        return vector;
      }

      @Override
      public void served() {
        advance();
        underflowed.set(false);
        update();
      }
    };
  }

  private void reset() {
    running = false;
    counter.load(0, 0);
    counter.setReload(0, false);
    update();
  }

  private void visitState(StateVisitor state) {
    running = state.bool("running", running);
    startCycle = state.count("startCycle", startCycle);
    counter.visitState(state.within("counter"));
  }

  private int count() {
    if (!isCounting()) {
      return counter.value();
    }
    return hasExpired() ? STOPPED_COUNT : counter.valueAt(pulses());
  }

  private Forecast forecastCount() {
    if (!isCounting() || hasExpired()) {
      return Forecast.STEADY;
    }
    long pulse = pulses();
    long nextStep = startCycle + (counter.nextStepAfter(pulse) << prescalerBits());
    return Forecast.counting(-1, clock, nextStep, 1L << prescalerBits(), counter.valueAt(pulse));
  }

  /** Whether a one-shot count has run out, which no event notes while UF is already set. */
  private boolean hasExpired() {
    return !reloads.isSet() && counter.underflowsAt(pulses()) != counter.underflows();
  }

  private void reloadWritten() {
    catchUp();
    counter.setReload(reload.get(), false);
  }

  private void beforeControlWrite(int previous, int written) {
    advance();
    if (enabled.of(previous & written) != 0) {
      for (Field field : fixedWhileEnabled) {
        if (field.of(previous ^ written) != 0) {
          device.broken(ChipRule.TIMER_LIVE, field.fullName() + " changed while CNTE is 1");
        }
      }
    }
  }

  /** The load takes one cycle. */
  private void trigger() {
    if (enabled.isSet()) {
      running = true;
      restartPrescaler(clock.cycles() + 1, reload.get());
    }
  }

  private void restartPrescaler(long cycle, int value) {
    startCycle = cycle;
    counter.load(0, value);
  }

  private void catchUp() {
    advance();
    update();
  }

  private void advance() {
    if (isCounting()) {
      long before = counter.underflows();
      counter.advanceTo(pulses());
      if (counter.underflows() != before) {
        underflowed.set(true);
        if (!reloads.isSet()) {
          running = false;
          counter.load(0, STOPPED_COUNT);
        }
      }
    }
  }

  /**
   * While the flag is set, further underflows have no effect, so no event is scheduled for them.
   */
  private void update() {
    running &= enabled.isSet();
    if (isCounting() && !underflowed.isSet()) {
      long pulse = counter.pulseOf(counter.underflows() + 1);
      underflow.atCycle(clock, startCycle + (pulse << prescalerBits()));
    } else {
      underflow.cancel();
    }
    irq.set(underflowed.isSet() && interruptEnable.isSet());
  }

  private boolean isCounting() {
    return running && clockSelect.get() != EXTERNAL_CLOCK && (mode.get() & HIGH_GATE) != HIGH_GATE;
  }

  private long pulses() {
    return (clock.cycles() - startCycle) >> prescalerBits();
  }

  private int prescalerBits() {
    return PRESCALER_BITS[clockSelect.get()];
  }
}
