package org.frsim.devices.i2c;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;

/** SDA and SCL: each is high unless some {@link Tap} pulls it low. */
final class Lines {
  private final Signal sda;
  private final Signal scl;
  private final List<Tap> taps = new ArrayList<>();
  private boolean settling;

  /** No start condition has come since the last stop condition. */
  private boolean idle = true;

  Lines(DeviceContext device) {
    sda = device.signal("SDA");
    scl = device.signal("SCL");
    sda.set(true);
    scl.set(true);
    device.state(state -> idle = state.bool("linesIdle", idle));
  }

  /** While a tap is told of a stop condition: whether no start condition came before it. */
  boolean wasIdle() {
    return idle;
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

  private void tell(Consumer<Tap> edge) {
    for (Tap tap : taps) {
      if (tap.isClocked()) {
        edge.accept(tap);
      }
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
      tell(Tap::clockFell);
    } else if (sda() != sdaFree) {
      sda.set(sdaFree);
      if (scl()) {
        tell(sdaFree ? Tap::stopSeen : Tap::startSeen);
        idle = sdaFree;
      }
    } else if (scl() != sclFree) {
      scl.set(true);
      tell(Tap::clockRose);
    } else {
      return false;
    }
    return true;
  }
}
