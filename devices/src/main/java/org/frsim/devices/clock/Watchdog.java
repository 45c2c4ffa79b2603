package org.frsim.devices.clock;

import org.frsim.core.Machine;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Reset;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;

/** The watchdog, and the record of why the chip was reset (core manual 4.10.9.1, 4.10.10.1.1). */
final class Watchdog {
  /** How the chips differ. */
  enum Kind {
    FR71(16, true),

    /**
     * Its intervals are unknown, so we take long ones, which reset no working firmware. Its boot
     * ROM reads the causes after each reset, so they never add up.
     */
    MB91460(20, false);

    private final int shortestIntervalBits;
    private final boolean keepsEarlierCauses;

    Kind(int shortestIntervalBits, boolean keepsEarlierCauses) {
      this.shortestIntervalBits = shortestIntervalBits;
      this.keepsEarlierCauses = keepsEarlierCauses;
    }
  }

  private final Machine machine;
  private final TimeBase timeBase;
  private final Kind kind;
  private final Register control;
  private final Event expiry;
  private final Field pinReset;
  private final Field watchdogReset;
  private final Field softwareReset;
  private final Field interval;
  private Runnable onStandbyChange = () -> {};
  private boolean running;
  private boolean suspended;

  Watchdog(
      Backplane backplane,
      DeviceContext device,
      Registers registers,
      TimeBase timeBase,
      Kind kind) {
    this.kind = kind;
    this.timeBase = timeBase;
    machine = backplane.machine();
    expiry = device.event("watchdog", this::expire);

    control = registers.byteWide("RSRR", 0).resetTo(0x80);
    control.describedAs("Reset causes and watchdog control");
    pinReset = cause(control, "INIT", 7, "Reset by the reset pin");
    watchdogReset = cause(control, "WDOG", 5, "Reset by the watchdog");
    softwareReset = cause(control, "SRST", 3, "Reset by software");
    cause(control, "LINIT", 2, "Reset by low voltage");
    interval = control.field("WT", 0, 2).describedAs("Watchdog interval");
    control.afterRead(this::forgetCauses).lockedWhen(() -> running).onWrite(this::start);
    KeySequence.declare(registers.byteWide("WPR", 5).describedAs("Watchdog defer"), this::defer);

    timeBase.onClear(this::defer);
    backplane.cpuHeld().onChange(high -> defer());
    // The flag is held clear from INTE to its RETI, so the count starts again there.
    machine.cpu().onDebugHandlerExit(this::defer);
    device.state(
        state -> {
          running = state.bool("watchdogRunning", running);
          suspended = state.bool("watchdogSuspended", suspended);
        });
    device.onReset(
        level -> {
          running = false;
          suspended = false;
          expiry.cancel();
        });
  }

  int causes() {
    return control.get();
  }

  void resetBySoftware() {
    requestReset(Reset.OPERATION);
    softwareReset.set(true);
  }

  void requestReset(Reset level) {
    if (!kind.keepsEarlierCauses) {
      forgetCauses();
    }
    machine.requestReset(level);
  }

  boolean isSuspended() {
    return suspended;
  }

  /** Names what runs as the CPU enters or leaves a standby. */
  void onStandbyChange(Runnable action) {
    onStandbyChange = action;
  }

  /** The watchdog cannot expire while the CPU is in a standby. */
  void setSuspended(boolean inStandby) {
    suspended = inStandby;
    onStandbyChange.run();
    defer();
  }

  private static Field cause(Register register, String name, int bit, String about) {
    return register.flag(name, bit).describedAs(about).readOnly().resetOnlyBy(Reset.PIN);
  }

  private void forgetCauses() {
    pinReset.set(false);
    watchdogReset.set(false);
    softwareReset.set(false);
  }

  private void start() {
    running = true;
    defer();
  }

  /**
   * Restarts the count. One edge of the time-base counter sets a flag, and the watchdog expires if
   * the next edge finds that flag still set.
   */
  private void defer() {
    if (running && !suspended) {
      int bits = kind.shortestIntervalBits + 2 * interval.get();
      expiry.atCycle(timeBase.clock(), timeBase.nextEdge(bits) + (1L << bits));
    } else {
      expiry.cancel();
    }
  }

  private void expire() {
    if (machine.cpu().isInDebugHandler()) {
      defer();
    } else {
      requestReset(Reset.SETTINGS);
      watchdogReset.set(true);
    }
  }
}
