package org.frsim.devices.plugin;

import java.util.function.Consumer;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.state.Stateful;
import org.frsim.core.time.Event;

/**
 * A plug-in device's place on a board. Registers, events and the interrupt line are saved in
 * snapshots by themselves. To keep runs repeatable, a device uses board time alone and talks to the
 * host only through its ports.
 */
public interface DeviceSocket {
  /** Declares registers, at offsets from the device's address. */
  Registers registers();

  /** The line that the board file's {@code interrupt} names. Without that key it leads nowhere. */
  Signal interrupt();

  /** Something to do later, in board time. A reset cancels it. */
  Event event(String name, Runnable action);

  /** Board time since power-on. */
  long nanos();

  /** Adds the device's own fields to snapshots. */
  void state(Stateful fields);

  /** Runs at power-on and at every reset, once the registers have their reset values. */
  void onReset(Runnable action);

  /** A value from the board file's {@code settings}. One that is never asked for is an error. */
  String setting(String key, String fallback);

  /** The same for a whole number. */
  long setting(String key, long fallback);

  /** Makes the input port {@code DEVICE.name}, whose messages are recorded and replayed. */
  void input(String name, Consumer<byte[]> receiver);

  /** Makes the output port {@code DEVICE.name}, and returns the way to send on it. */
  Consumer<byte[]> output(String name);
}
