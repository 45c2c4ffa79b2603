import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.time.Event;
import org.frsim.devices.plugin.DevicePlugin;
import org.frsim.devices.plugin.DeviceSocket;

/** Raises its interrupt DELAY steps after firmware sets START, until firmware clears DONE. */
public final class Countdown implements DevicePlugin {
  @Override
  public void attach(DeviceSocket socket) {
    long stepNanos = socket.setting("step-nanos", 1000);
    Register delay = socket.registers().half("DELAY", 0).resetTo(10);
    Register control = socket.registers().byteWide("CONTROL", 2);
    Field done = control.flag("DONE", 7).clearedByWritingZero();
    Runnable update = () -> socket.interrupt().set(done.isSet());
    Event expiry =
        socket.event(
            "expiry",
            () -> {
              done.set(true);
              update.run();
            });
    control.trigger("START", 0, () -> expiry.afterNanos(delay.get() * stepNanos));
    control.onWrite(update);
  }
}
