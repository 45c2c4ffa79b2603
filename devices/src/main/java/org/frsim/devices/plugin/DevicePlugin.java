package org.frsim.devices.plugin;

/**
 * A device that a board file adds by its class name. The class needs a public constructor with no
 * parameters, and each board gets an instance of its own.
 */
public interface DevicePlugin {
  /** Declares the device's registers, events and state. It is called once, before any reset. */
  void attach(DeviceSocket socket);
}
