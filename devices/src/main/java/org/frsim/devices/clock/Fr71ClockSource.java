package org.frsim.devices.clock;

import java.util.List;
import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.devices.Backplane;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.ChipRule;

/** The FR71's choice of clock source, and its PLL (core manual 4.10.4 and 4.10.9.5). */
final class Fr71ClockSource implements ClockTree.Source {
  private static final int PLL_SOURCE = 2;

  /** CLKS may step only between neighbours here (table 10.9-4). */
  private static final List<Integer> SOURCE_ORDER = List.of(PLL_SOURCE, 0, 1, 3);

  /**
   * The least time that the PLL needs, in cycles of the crystal. The manual gives no figure, so
   * this is our choice: somewhat under the wait in its own start-up example (4.10.11.2).
   */
  private static final int LOCK_CYCLES = 256;

  private final Backplane backplane;
  private final Machine machine;
  private final ClockTree tree;
  private final Field ratio;
  private final Field pllEnable;
  private final Field source;

  /** The tick from which the PLL may be selected. */
  private long lockedAt;

  Fr71ClockSource(Backplane backplane, DeviceContext device, Registers registers, ClockTree tree) {
    this.backplane = backplane;
    this.tree = tree;
    machine = backplane.machine();
    Register control = ClockTree.settings(registers, "CLKR", 4, "Clock source control");
    control.flag("RESV7", 7).describedAs("Reserved");
    ratio = control.field("PLL1S", 4, 3).describedAs("PLL multiplier, minus 1");
    control.flag("RESV3", 3).describedAs("Reserved");
    pllEnable = control.flag("PLL1EN", 2).describedAs("Start the PLL");
    source = control.field("CLKS", 0, 2).describedAs("Clock source: 2 is the PLL").prohibits(3);
    control.onWrite((previous, written, lanes) -> sourceWritten(previous));
    device.state(state -> lockedAt = state.i64("pllLockedAt", lockedAt));
  }

  @Override
  public long period() {
    return source.get() == PLL_SOURCE ? pllPeriod() : 2L * backplane.crystalPeriod();
  }

  private void sourceWritten(int previous) {
    int from = source.of(previous);
    int to = source.get();
    boolean wasRunning = pllEnable.of(previous) != 0;
    boolean staysOnPll = from == PLL_SOURCE && to == PLL_SOURCE;
    boolean newRatio = ratio.of(previous) != ratio.get();
    if (pllEnable.isSet() && (newRatio || !wasRunning)) {
      lockedAt = machine.scheduler().now() + (long) LOCK_CYCLES * backplane.crystalPeriod();
    }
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
    } else if (to == PLL_SOURCE && !staysOnPll && machine.scheduler().now() < lockedAt) {
      String detail =
          " selects the PLL with no wait for it to lock after it was started or its ratio changed";
      machine.rules().broken(ChipRule.PLL_LOCK, "core manual 4.10.4", source.fullName() + detail);
    }
    // The manual's shutdown sequence clears the ratio in the same write that deselects the PLL.
    boolean leaves = from == PLL_SOURCE && !staysOnPll;
    boolean selects = to == PLL_SOURCE && !staysOnPll;
    if (pllEnable.isSet() && !leaves && (newRatio || selects || !wasRunning)) {
      checkPllRange();
    }
    tree.applyAndCheck();
    if (staysOnPll && newRatio) {
      misused(ratio.fullName() + " changed while the PLL is the source");
      tree.awaitPllLock();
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
      String range =
          ClockTree.inMegahertz(allowed.min()) + " to " + ClockTree.inMegahertz(allowed.max());
      String detail =
          ratio.fullName() + " gives " + ClockTree.megahertz(hertz) + ", outside " + range;
      machine.rules().broken(ChipRule.PLL_RANGE, "core manual 4.10.9.5", detail);
    }
  }

  private long pllPeriod() {
    return backplane.crystalPeriod() / (ratio.get() + 1);
  }
}
