package org.frsim.devices;

import org.frsim.core.device.DeviceContext;

/** The cells of a flash or an EEPROM, for whoever keeps them between runs. */
public interface NonVolatileMemory {
  /** Told when the part has finished programming or erasing a range. */
  @FunctionalInterface
  interface Listener {
    void changed(int offset, int length);
  }

  DeviceContext device();

  /** In bytes. */
  int size();

  byte[] read(int offset, int length);

  /** Sets the first bytes, without telling the listener. */
  void load(byte[] bytes);

  void setListener(Listener listener);
}
