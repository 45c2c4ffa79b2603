package org.frsim.devices.clock;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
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

/** The base clock and its three dividers (core manual 4.10.5 to 4.10.7). */
final class ClockTree {
  /** The registers that choose what drives the base clock, which differ between chips. */
  interface Source {
    /** The base clock's period in ticks. */
    long period();
  }

  private final Backplane backplane;
  private final Machine machine;
  private final DeviceContext device;
  private final Clock base;
  private final Source source;
  private final Field cpuDivider;
  private final Field peripheralDivider;
  private final Field busDivider;
  private final List<Runnable> listeners = new ArrayList<>();
  private Runnable relock = () -> {};
  private boolean halted;

  ClockTree(
      Backplane backplane,
      DeviceContext device,
      Registers registers,
      Function<ClockTree, Source> newSource) {
    this.backplane = backplane;
    this.device = device;
    machine = backplane.machine();
    base = machine.scheduler().newClock("base", 2L * backplane.crystalPeriod());

    source = newSource.apply(this);

    Register first = settings(registers, "DIVR0", 6, "CPU and peripheral clock dividers");
    cpuDivider = first.resetTo(0x03).field("B", 4, 4).describedAs("CPU clock divider, minus 1");
    peripheralDivider = first.field("P", 0, 4).describedAs("Peripheral clock divider, minus 1");
    first.onWrite(this::applyAndCheck);

    Register second = settings(registers, "DIVR1", 7, "Bus clock divider");
    busDivider = second.field("T", 4, 4).describedAs("Bus clock divider, minus 1");
    second.field("RESV", 0, 4).describedAs("Reserved");
    second.onWrite(this::applyAndCheck);

    device.state(state -> halted = state.bool("halted", halted));
    device.onRestored(() -> listeners.forEach(Runnable::run));
  }

  /** The clock before the dividers, which the manual calls phi. */
  Clock baseClock() {
    return base;
  }

  Source source() {
    return source;
  }

  void onChange(Runnable listener) {
    listeners.add(listener);
  }

  /** Sets the action that halts the chip while a PLL in use locks to a new ratio. */
  void onRelock(Runnable action) {
    relock = action;
  }

  /** Stops every clock, or starts them all as the registers say. */
  void setHalted(boolean stopped) {
    halted = stopped;
    apply();
  }

  static Register settings(Registers registers, String name, int offset, String about) {
    return registers.byteWide(name, offset).describedAs(about).resetOnlyBy(Reset.SETTINGS);
  }

  void awaitPllLock() {
    relock.run();
  }

  void applyAndCheck() {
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
    return halted ? 0 : source.period();
  }

  static String megahertz(long hertz) {
    return inMegahertz(hertz) + " MHz";
  }

  static String inMegahertz(long hertz) {
    return BigDecimal.valueOf(hertz / 1000, 3).stripTrailingZeros().toPlainString();
  }
}
