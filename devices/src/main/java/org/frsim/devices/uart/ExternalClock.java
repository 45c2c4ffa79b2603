package org.frsim.devices.uart;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.BaudClock;

/** The clock on a UART's SCK pin. A message on its port is the frequency: 4 bytes, big-endian. */
final class ExternalClock implements BaudClock {
  private final Clock edgeClock;
  private final Signal stopMode;
  private final long ticksPerSecond;
  private final List<Runnable> followers = new ArrayList<>();

  /** The edge clock's period while stop mode keeps the UART from seeing it. */
  private long periodAfterStop;

  ExternalClock(DeviceContext device, Signal stopMode) {
    this.stopMode = stopMode;
    Scheduler scheduler = device.machine().scheduler();
    ticksPerSecond = scheduler.ticksPerSecond();
    edgeClock = scheduler.newClock(device.name() + ".sck", 0);
    device.input("sck", this::setFrequency);
    stopMode.onChange(stopped -> setPeriod(stopped ? edgeClock.period() : periodAfterStop));
    device.state(
        state ->
            periodAfterStop = state.i32("sckPeriod", (int) periodAfterStop, 0, Integer.MAX_VALUE));
  }

  @Override
  public long edges() {
    return edgeClock.cycles();
  }

  @Override
  public boolean isRunning() {
    return edgeClock.period() != 0;
  }

  @Override
  public double edgesPerSecond() {
    return edgeClock.hertz();
  }

  @Override
  public void schedule(Event event, long edge) {
    event.atCycle(edgeClock, edge);
  }

  @Override
  public void onRetimed(Runnable action) {
    followers.add(action);
  }

  private void setFrequency(byte[] message) {
    if (message.length == Integer.BYTES) {
      long hertz = Integer.toUnsignedLong(ByteBuffer.wrap(message).getInt());
      long period = hertz == 0 ? 0 : Math.max(1, (ticksPerSecond + hertz) / (2 * hertz));
      setPeriod(Math.min(period, Integer.MAX_VALUE));
    }
  }

  private void setPeriod(long period) {
    periodAfterStop = period;
    edgeClock.setPeriod(stopMode.isHigh() ? 0 : period);
    followers.forEach(Runnable::run);
  }
}
