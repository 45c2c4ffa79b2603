package org.frsim.devices.i2c;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.state.StateVisitor;

/** Connects an {@link I2cPart} to the lines. */
final class SlaveShifter extends Shifter {
  private final I2cPart part;
  private final int firstAddress;
  private final int addressCount;
  private boolean selected;
  private boolean reading;

  SlaveShifter(
      BusLines lines, DeviceContext device, int firstAddress, int addressCount, I2cPart part) {
    super(lines, device, "i2c");
    this.part = part;
    this.firstAddress = firstAddress;
    this.addressCount = addressCount;
  }

  @Override
  void started(boolean repeated, boolean misplaced) {
    selected = false;
  }

  @Override
  void stopped(boolean misplaced) {
    if (selected && !reading && !misplaced) {
      part.stop();
    }
    selected = false;
  }

  @Override
  boolean byteSeen(int value, boolean isAddress) {
    if (isAddress) {
      int address = value >>> 1;
      reading = (value & 1) != 0;
      selected =
          address >= firstAddress
              && address < firstAddress + addressCount
              && part.select(address, reading);
      return selected;
    }
    return selected && !reading && part.write(value);
  }

  @Override
  void byteEnded(boolean wasAcknowledged, boolean wasAddress) {
    selected &= wasAcknowledged;
    if (selected && reading) {
      send(part.read());
    }
  }

  @Override
  void visitState(StateVisitor state) {
    super.visitState(state);
    selected = state.bool("selected", selected);
    reading = state.bool("reading", reading);
  }
}
