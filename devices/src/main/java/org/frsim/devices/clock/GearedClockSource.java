package org.frsim.devices.clock;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Reset;
import org.frsim.core.device.Signal;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;

/**
 * The MB91460's choice of clock source, and its PLL, as Fujitsu's start-up code uses them. On the
 * chip, gearing ramps the frequency to and from the PLL's. Here the frequency changes at once, and
 * the flag that ends the ramp follows after a fixed time.
 */
final class GearedClockSource implements ClockTree.Source {
  private static final int PLL_SOURCE = 2;
  private static final int SUB_CLOCK_SOURCE = 3;
  private static final int SUB_CLOCK_HERTZ = 32_768;
  private static final long RAMP_NANOS = 100_000;

  private final Backplane backplane;
  private final ClockTree tree;
  private final Signal irq;
  private final Event rampEnd;
  private final Field pllEnable;
  private final Field source;
  private final Field multiplier;
  private final Field gearDivider;
  private final Field downInterrupt;
  private final Field gearedDown;
  private final Field upInterrupt;
  private final Field gearedUp;
  private final Field fastRc;

  GearedClockSource(Backplane backplane, Block block, DeviceContext device, ClockTree tree) {
    this.backplane = backplane;
    this.tree = tree;
    irq = backplane.interrupt(block.vector(1));
    rampEnd = device.event("rampEnd", this::endRamp);
    Registers registers = backplane.registers(device, block);

    Register control = ClockTree.settings(registers, "CLKR", 0x04, "Clock source control");
    control.flag("SCKEN", 3).describedAs("Enable the sub clock");
    pllEnable = control.flag("PLL1EN", 2).describedAs("Start the PLL");
    source = control.field("CLKS", 0, 2).describedAs("Clock source: 2 is the PLL, 3 the sub clock");
    control.onWrite((previous, written, lanes) -> sourceWritten(previous));

    ClockTree.settings(registers, "PLLDIVM", 0x0C, "PLL oscillator divider")
        .field("DVM", 0, 4)
        .describedAs("PLL divider M, minus 1");
    multiplier =
        ClockTree.settings(registers, "PLLDIVN", 0x0D, "PLL multiplier, less 1")
            .field("DVN", 0, 6)
            .describedAs("PLL multiplier N, minus 1");
    multiplier.onChange(tree::applyAndCheck);
    gearDivider =
        ClockTree.settings(registers, "PLLDIVG", 0x0E, "PLL gear divider")
            .field("DVG", 0, 4)
            .describedAs("Gear divider; 0 turns gearing off");
    ClockTree.settings(registers, "PLLMULG", 0x0F, "PLL gear multiplier");

    Register gear = ClockTree.settings(registers, "PLLCTRL", 0x10, "PLL gear control").steady();
    downInterrupt = gear.flag("IEDN", 3).describedAs("Interrupt on GRDN");
    gearedDown =
        gear.flag("GRDN", 2)
            .describedAs("Gearing down has finished")
            .clearedByWritingZero()
            .readsOnesWhenModified();
    upInterrupt = gear.flag("IEUP", 1).describedAs("Interrupt on GRUP");
    gearedUp =
        gear.flag("GRUP", 0)
            .describedAs("Gearing up has finished")
            .clearedByWritingZero()
            .readsOnesWhenModified();
    gear.onWrite(this::updateRequest);

    // No clock ever fails, so the supervisor only keeps its settings.
    Register supervisor = ClockTree.settings(registers, "CSVCR", 0x2D, "Clock supervisor control");
    supervisor.resetTo(0x10).flag("SCKS", 7);
    supervisor.flag("MM", 6).describedAs("The main clock is missing").readOnly();
    supervisor.flag("SM", 5).describedAs("The sub clock is missing").readOnly();
    supervisor.flag("RCE", 4);
    supervisor.flag("MSVE", 3);
    supervisor.flag("SSVE", 2);
    supervisor.flag("SRST", 1);
    supervisor.flag("OUTE", 0);

    Register selection = ClockTree.settings(registers, "CSCFG", 0x2E, "Clock source selection");
    selection.steady().flag("EDSUEN", 7);
    selection.flag("PLLLOCK", 6).shows(pllEnable::isSet);
    fastRc = selection.flag("RCSEL", 5);
    selection.flag("MONCKI", 4);
    selection.field("CSC", 0, 4);

    device.onReset(
        level -> {
          if (level.includes(Reset.SETTINGS)) {
            rampEnd.cancel();
          }
          updateRequest();
        });
  }

  /** Rounded to a whole tick, which is exact for the usual multipliers. */
  @Override
  public long period() {
    return switch (source.get()) {
      case PLL_SOURCE -> Math.round((double) backplane.crystalPeriod() / (multiplier.get() + 1));
      case SUB_CLOCK_SOURCE -> backplane.machine().scheduler().ticksPerSecond() / SUB_CLOCK_HERTZ;
      default -> 2L * backplane.crystalPeriod();
    };
  }

  /** CSCFG.RCSEL, which runs the RC oscillator at 2 MHz in place of 100 kHz. */
  Field fastRc() {
    return fastRc;
  }

  /** As on the FR71, a PLL in use stays on, and one that is off cannot be selected. */
  private void sourceWritten(int previous) {
    boolean wasOnPll = source.of(previous) == PLL_SOURCE;
    if (isOnPll() && wasOnPll) {
      pllEnable.set(true);
    } else if (isOnPll() && !pllEnable.isSet()) {
      source.set(source.of(previous));
    }
    if (isOnPll() != wasOnPll && gearDivider.isSet()) {
      rampEnd.afterNanos(RAMP_NANOS);
    }
    tree.applyAndCheck();
  }

  private boolean isOnPll() {
    return source.get() == PLL_SOURCE;
  }

  private void endRamp() {
    (isOnPll() ? gearedUp : gearedDown).set(true);
    updateRequest();
  }

  private void updateRequest() {
    irq.set(
        (upInterrupt.isSet() && gearedUp.isSet()) || (downInterrupt.isSet() && gearedDown.isSet()));
  }
}
