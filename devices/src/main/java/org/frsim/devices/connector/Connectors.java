package org.frsim.devices.connector;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.frsim.core.port.InputPort;
import org.frsim.devices.gpio.Pins;
import org.jspecify.annotations.Nullable;

/** The connectors of one board. Each block adds its own as it is built. */
public final class Connectors {
  private final List<SerialConnector> serialPorts = new ArrayList<>();
  private @Nullable EthernetConnector ethernet;
  private @Nullable Pins pins;
  private @Nullable HostConnector hostInterface;
  private @Nullable I2cConnector i2c;
  private @Nullable AnalogConnector analog;
  private @Nullable InputPort wakePort;
  private @Nullable InputPort nmiPin;
  private final String consoleName;
  private final Supplier<List<InterruptLine>> interruptLines;

  /** For a board with no chip around its CPU. */
  public Connectors() {
    this("", List::of);
  }

  public Connectors(String consoleName, Supplier<List<InterruptLine>> interruptLines) {
    this.consoleName = consoleName;
    this.interruptLines = interruptLines;
  }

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
    SerialConnector named = serialPort(consoleName);
    return named != null || serialPorts.isEmpty() ? named : serialPorts.get(0);
  }

  /** Null on a board without Ethernet. */
  public @Nullable EthernetConnector ethernet() {
    return ethernet;
  }

  /** The pins with their LEDs and buttons, or null on a board without any. */
  public @Nullable Pins pins() {
    return pins;
  }

  /** Null on a board without a host interface. */
  public @Nullable HostConnector hostInterface() {
    return hostInterface;
  }

  /** Null on a board without an I2C bus. */
  public @Nullable I2cConnector i2c() {
    return i2c;
  }

  /** Null on a board without analogue inputs. */
  public @Nullable AnalogConnector analog() {
    return analog;
  }

  /** The request line of every vector from the NMI up. */
  public List<InterruptLine> interruptLines() {
    return interruptLines.get();
  }

  /**
   * The port on which any message ends a standby at once, for a debugger that moves the PC. Null if
   * the chip has no standby that stops its clocks.
   */
  public @Nullable InputPort wakePort() {
    return wakePort;
  }

  /** The NMI input, or null. Each byte of a message is a level; a fall to 0 raises the NMI. */
  public @Nullable InputPort nmiPin() {
    return nmiPin;
  }

  public void setNmiPin(InputPort port) {
    nmiPin = port;
  }

  public void setWakePort(InputPort port) {
    wakePort = port;
  }

  public void add(HostConnector connector) {
    hostInterface = connector;
  }

  public void add(AnalogConnector connector) {
    analog = connector;
  }

  public void add(I2cConnector connector) {
    i2c = connector;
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
