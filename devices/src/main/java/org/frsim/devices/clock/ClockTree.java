package org.frsim.devices.clock;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Reset;
import org.frsim.core.time.Clock;
import org.frsim.devices.Backplane;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.ChipRule;

/** The clock source, the PLL and the three dividers (core manual 4.10.4 to 4.10.7). */
final class ClockTree {
  private static final int PLL_SOURCE = 2;

  /** CLKS may step only between neighbours here (table 10.9-4). */
  private static final List<Integer> SOURCE_ORDER = List.of(PLL_SOURCE, 0, 1, 3);

  private final Backplane backplane;
  private final Machine machine;
  private final DeviceContext device;
  private final Clock base;
  private final Field ratio;
  private final Field pllEnable;
  private final Field source;
  private final Field cpuDivider;
  private final Field peripheralDivider;
  private final Field busDivider;
  private final List<Runnable> listeners = new ArrayList<>();
  private Runnable relock = () -> {};
  private boolean halted;

  ClockTree(Backplane backplane, DeviceContext device, Registers registers) {
    this.backplane = backplane;
    this.device = device;
    machine = backplane.machine();
    base = machine.scheduler().newClock("base", 2L * backplane.crystalPeriod());

    Register control = settings(registers, "CLKR", 4, "Clock source control");
    control.flag("RESV7", 7);
    ratio = control.field("PLL1S", 4, 3);
    control.flag("RESV3", 3);
    pllEnable = control.flag("PLL1EN", 2);
    source = control.field("CLKS", 0, 2).prohibits(3);
    control.onWrite((previous, written, lanes) -> sourceWritten(previous));

    Register first = settings(registers, "DIVR0", 6, "CPU and peripheral clock dividers");
    cpuDivider = first.resetTo(0x03).field("B", 4, 4);
    peripheralDivider = first.field("P", 0, 4);
    first.onWrite(this::applyAndCheck);

    Register second = settings(registers, "DIVR1", 7, "Bus clock divider");
    busDivider = second.field("T", 4, 4);
    second.field("RESV", 0, 4);
    second.onWrite(this::applyAndCheck);

    device.state(state -> halted = state.bool("halted", halted));
    device.onRestored(() -> listeners.forEach(Runnable::run));
  }

  /** The clock before the dividers, which the manual calls phi. */
  Clock baseClock() {
    return base;
  }

  void onChange(Runnable listener) {
    listeners.add(listener);
  }

  /** Names what makes the chip wait while a PLL in use settles on a new ratio. */
  void onRelock(Runnable action) {
    relock = action;
  }

  /** Stops every clock, or starts them all as the registers say. */
  void setHalted(boolean stopped) {
    halted = stopped;
    apply();
  }

  private static Register settings(Registers registers, String name, int offset, String about) {
    return registers.byteWide(name, offset).describedAs(about).resetOnlyBy(Reset.SETTINGS);
  }

  private void sourceWritten(int previous) {
    int from = source.of(previous);
    int to = source.get();
    boolean wasRunning = pllEnable.of(previous) != 0;
    boolean staysOnPll = from == PLL_SOURCE && to == PLL_SOURCE;
    boolean newRatio = ratio.of(previous) != ratio.get();
    if (!isAllowedStep(from, to)) {
      misused(source.fullName() + " cannot go from " + from + " to " + to);
    }
    if (staysOnPll && !pllEnable.isSet()) {
      misused(pllEnable.fullName() + " cleared while the PLL is the source; it stays on");
      pllEnable.set(true);
    } else if (to == PLL_SOURCE && !(wasRunning && pllEnable.isSet())) {
      misused(source.fullName() + " selects the PLL before PLL1EN has started it");
      // A stopped PLL would give no clock at all, so the old source stays: our choice.
      source.set(pllEnable.isSet() ? to : from);
    }
    // The manual's own shutdown clears the ratio in the write that leaves the PLL.
    boolean leaves = from == PLL_SOURCE && !staysOnPll;
    boolean selects = to == PLL_SOURCE && !staysOnPll;
    if (pllEnable.isSet() && !leaves && (newRatio || selects || !wasRunning)) {
      checkPllRange();
    }
    applyAndCheck();
    if (staysOnPll && newRatio) {
      misused(ratio.fullName() + " changed while the PLL is the source");
      relock.run();
    }
  }

  private static boolean isAllowedStep(int from, int to) {
    return from == to || Math.abs(SOURCE_ORDER.indexOf(from) - SOURCE_ORDER.indexOf(to)) == 1;
  }

  private void misused(String detail) {
    machine.rules().broken(ChipRule.PLL_SWITCH, "core manual 4.10.9.5", detail);
  }

  private void checkPllRange() {
    long hertz = machine.scheduler().ticksPerSecond() / pllPeriod();
    ChipDescription.Hertz allowed = backplane.chip().clocks().pll();
    if (!allowed.contains(hertz)) {
      String range = inMegahertz(allowed.min()) + " to " + inMegahertz(allowed.max());
      String detail = ratio.fullName() + " gives " + megahertz(hertz) + ", outside " + range;
      machine.rules().broken(ChipRule.PLL_RANGE, "core manual 4.10.9.5", detail);
    }
  }

  private void applyAndCheck() {
    ChipDescription.Clocks limits = backplane.chip().clocks();
    checkLimit("CLKB", machine.cpuClock(), cpuDivider, limits.cpu().max());
    checkLimit("CLKP", backplane.peripheralClock(), peripheralDivider, limits.peripheral().max());
    checkLimit("CLKT", backplane.busClock(), busDivider, limits.bus().max());
    apply();
  }

  private void checkLimit(String name, Clock clock, Field divider, long limit) {
    long period = periodAfter(divider);
    long ticksPerSecond = machine.scheduler().ticksPerSecond();
    if (period != 0 && period != clock.period() && ticksPerSecond > limit * period) {
      String speed = megahertz(ticksPerSecond / period);
      device.broken(
          ChipRule.CLOCK_LIMIT,
          divider.fullName() + " leaves " + name + " at " + speed + ", over " + megahertz(limit));
    }
  }

  private void apply() {
    base.setPeriod(basePeriod());
    machine.cpuClock().setPeriod(periodAfter(cpuDivider));
    backplane.peripheralClock().setPeriod(periodAfter(peripheralDivider));
    backplane.busClock().setPeriod(periodAfter(busDivider));
    machine.endSlice();
    listeners.forEach(Runnable::run);
  }

  private long periodAfter(Field divider) {
    return basePeriod() * (divider.get() + 1);
  }

  private long basePeriod() {
    if (halted) {
      return 0;
    }
    return source.get() == PLL_SOURCE ? pllPeriod() : 2L * backplane.crystalPeriod();
  }

  private long pllPeriod() {
    return backplane.crystalPeriod() / (ratio.get() + 1);
  }

  private static String megahertz(long hertz) {
    return inMegahertz(hertz) + " MHz";
  }

  private static String inMegahertz(long hertz) {
    return BigDecimal.valueOf(hertz / 1000, 3).stripTrailingZeros().toPlainString();
  }
}
