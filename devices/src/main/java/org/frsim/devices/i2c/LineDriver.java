package org.frsim.devices.i2c;

import org.frsim.core.device.DeviceContext;
import org.frsim.core.state.StateVisitor;

/** One open-drain connection to the lines, which is told of what happens on them. */
class LineDriver {
  final BusLines lines;
  private boolean pullsSda;
  private boolean pullsScl;

  /**
   * Its state is saved with the device's, under the name. It has no effect until it is added to the
   * lines.
   */
  LineDriver(BusLines lines, DeviceContext device, String name) {
    this.lines = lines;
    device.state(state -> visitState(state.within(name)));
  }

  final boolean pullsSda() {
    return pullsSda;
  }

  final boolean pullsScl() {
    return pullsScl;
  }

  final void pullSda(boolean low) {
    if (pullsSda != low) {
      pullsSda = low;
      lines.settle();
    }
  }

  final void pullScl(boolean low) {
    if (pullsScl != low) {
      pullsScl = low;
      lines.settle();
    }
  }

  final void pull(boolean sdaLow, boolean sclLow) {
    pullsSda = sdaLow;
    pullsScl = sclLow;
    lines.settle();
  }

  final void letGo() {
    pull(false, false);
  }

  boolean isMastering() {
    return false;
  }

  /** Whether it sees edges at present. One that does not still holds the lines as it did. */
  boolean isClocked() {
    return true;
  }

  void startSeen() {}

  void stopSeen() {}

  void clockRose() {}

  void clockFell() {}

  void visitState(StateVisitor state) {
    pullsSda = state.bool("pullsSda", pullsSda);
    pullsScl = state.bool("pullsScl", pullsScl);
  }
}
