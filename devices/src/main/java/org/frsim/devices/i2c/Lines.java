package org.frsim.devices.i2c;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;

/** SDA and SCL: each is high unless some {@link Tap} pulls it low. */
final class Lines {
  private final Signal sda;
  private final Signal scl;
  private final List<Tap> taps = new ArrayList<>();
  private boolean settling;

  Lines(DeviceContext device) {
    sda = device.signal("SDA");
    scl = device.signal("SCL");
    sda.set(true);
    scl.set(true);
  }

  void add(Tap tap) {
    taps.add(tap);
  }

  boolean sda() {
    return sda.isHigh();
  }

  boolean scl() {
    return scl.isHigh();
  }

  /** Whether both lines are high and no master is part way through a transfer. */
  boolean isFree() {
    return sda() && scl() && taps.stream().noneMatch(Tap::isMastering);
  }

  /**
   * Brings the lines to the levels that the taps call for, and tells the taps of each edge. When
   * both lines change at once, SDA changes while SCL is low.
   */
  void settle() {
    if (!settling) {
      settling = true;
      while (takeOneEdge()) {}
      settling = false;
    }
  }

  private boolean takeOneEdge() {
    boolean sdaFree = true;
    boolean sclFree = true;
    for (Tap tap : taps) {
      sdaFree &= !tap.pullsSda();
      sclFree &= !tap.pullsScl();
    }
    if (scl() && !sclFree) {
      scl.set(false);
      taps.forEach(Tap::clockFell);
    } else if (sda() != sdaFree) {
      sda.set(sdaFree);
      if (scl()) {
        taps.forEach(sdaFree ? Tap::stopSeen : Tap::startSeen);
      }
    } else if (scl() != sclFree) {
      scl.set(true);
      taps.forEach(Tap::clockRose);
    } else {
      return false;
    }
    return true;
  }
}
