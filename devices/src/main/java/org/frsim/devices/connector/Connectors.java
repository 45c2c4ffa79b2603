package org.frsim.devices.connector;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.frsim.devices.gpio.Pins;
import org.jspecify.annotations.Nullable;

/** The connectors of one board. Each block adds its own as it is built. */
public final class Connectors {
  private final List<SerialConnector> serialPorts = new ArrayList<>();
  private @Nullable EthernetConnector ethernet;
  private @Nullable Pins pins;

  public List<SerialConnector> serialPorts() {
    return Collections.unmodifiableList(serialPorts);
  }

  /** The serial port with this name in any letter case, or null. */
  public @Nullable SerialConnector serialPort(String name) {
    for (SerialConnector port : serialPorts) {
      if (port.name().equalsIgnoreCase(name)) {
        return port;
      }
    }
    return null;
  }

  /** The serial port that is on the standard streams by default, or null if there is none. */
  public @Nullable SerialConnector console() {
    return serialPorts.isEmpty() ? null : serialPorts.get(0);
  }

  /** Null on a board without Ethernet. */
  public @Nullable EthernetConnector ethernet() {
    return ethernet;
  }

  /** The pins with their LEDs and buttons, or null on a board without any. */
  public @Nullable Pins pins() {
    return pins;
  }

  public void add(SerialConnector port) {
    serialPorts.add(port);
  }

  public void add(EthernetConnector connector) {
    ethernet = connector;
  }

  public void add(Pins connector) {
    pins = connector;
  }
}
