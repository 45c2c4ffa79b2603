package org.frsim.devices.clock;

import org.frsim.core.Machine;
import org.frsim.core.bus.Forecast;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Reset;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;

/**
 * The MB91460's hardware watchdog, which runs on the RC oscillator from power-on and cannot be
 * stopped. It waits during a standby or a debug handler, as the FR71's watchdog does: our choice.
 */
public final class HardwareWatchdog {
  public static final BlockType TYPE =
      BlockType.single("hardware-watchdog", 2, HardwareWatchdog::new);

  private static final int SHORTEST_PERIOD_BITS = 16;
  private static final long SLOW_RC_NANOS = 10_000;
  private static final long FAST_RC_NANOS = 500;

  private final Machine machine;
  private final Watchdog softwareWatchdog;
  private final Event check;
  private final Field fastRc;
  private final Field extension;
  private final Field expired;

  /**
   * Firmware feeds it in every loop, so a feed only notes the tick, and the event looks at that.
   */
  private long fedAt;

  private HardwareWatchdog(Backplane backplane, Block block) {
    ClockControl clocks = backplane.find(ClockControl.class);
    if (clocks == null || !(clocks.tree().source() instanceof GearedClockSource source)) {
      throw new IllegalArgumentException(
          "'" + block.name() + "' needs the MB91460's clock control");
    }
    machine = backplane.machine();
    softwareWatchdog = clocks.watchdog();
    DeviceContext device = machine.newDevice(block.name(), "docs/mb91460.md");
    check = device.event("check", this::check);

    Registers registers = backplane.registers(device, block);
    Register period = registers.byteWide("HWWDE", 0).describedAs("Hardware watchdog period");
    extension =
        period
            .field("ED", 0, 2)
            .describedAs("Period: 2 to the power of 16 + ED cycles")
            .onChange(this::plan);
    Register control = registers.byteWide("HWWD", 1).describedAs("Hardware watchdog control");
    Field clear =
        control.resetTo(0x18).flag("CL", 3).describedAs("Write 0 to restart the count").readOnly();
    expired =
        control
            .flag("CPUF", 0)
            .describedAs("The watchdog caused the last reset")
            .clearedByWritingZero()
            .resetOnlyBy(Reset.PIN);
    control.forecast(() -> expired.isSet() ? Forecast.STEADY : Forecast.KEEP_ALIVE);
    control.onWrite(
        (previous, written, lanes) -> {
          if (clear.of(written) == 0) {
            fedAt = machine.scheduler().now();
          }
        });

    fastRc = source.fastRc().onChange(this::restart);
    softwareWatchdog.onStandbyChange(this::restart);
    device.state(state -> fedAt = state.count("fedAt", fedAt));
    device.onReset(level -> restart());
  }

  private void restart() {
    fedAt = machine.scheduler().now();
    plan();
  }

  private void plan() {
    if (softwareWatchdog.isSuspended()) {
      check.cancel();
    } else {
      check.atTick(deadline());
    }
  }

  private long deadline() {
    long cycleNanos = fastRc.isSet() ? FAST_RC_NANOS : SLOW_RC_NANOS;
    return fedAt
        + machine.scheduler().toTicks(cycleNanos << (SHORTEST_PERIOD_BITS + extension.get()));
  }

  private void check() {
    if (machine.scheduler().now() < deadline()) {
      plan();
    } else if (machine.cpu().isInDebugHandler()) {
      restart();
    } else {
      expired.set(true);
      softwareWatchdog.requestReset(Reset.SETTINGS);
    }
  }
}
