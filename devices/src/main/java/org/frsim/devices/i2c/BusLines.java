package org.frsim.devices.i2c;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;

/** SDA and SCL: each is high unless some {@link LineDriver} pulls it low. */
final class BusLines {
  private final Signal sda;
  private final Signal scl;
  private final List<LineDriver> drivers = new ArrayList<>();
  private boolean settling;

  /** No start condition has come since the last stop condition. */
  private boolean idle = true;

  BusLines(DeviceContext device) {
    sda = device.signal("SDA");
    scl = device.signal("SCL");
    sda.set(true);
    scl.set(true);
    device.state(state -> idle = state.bool("linesIdle", idle));
  }

  /** During the report of a stop condition, this says whether the bus was already idle. */
  boolean wasIdle() {
    return idle;
  }

  void add(LineDriver driver) {
    drivers.add(driver);
  }

  boolean sda() {
    return sda.isHigh();
  }

  boolean scl() {
    return scl.isHigh();
  }

  /** Whether both lines are high and no master is part way through a transfer. */
  boolean isFree() {
    return sda() && scl() && drivers.stream().noneMatch(LineDriver::isMastering);
  }

  /**
   * Updates the lines from their drivers, and reports each edge to the drivers. When both lines
   * change at once, SDA changes while SCL is low.
   */
  void settle() {
    if (!settling) {
      settling = true;
      while (takeOneEdge()) {}
      settling = false;
    }
  }

  private void tell(Consumer<LineDriver> edge) {
    for (LineDriver driver : drivers) {
      if (driver.isClocked()) {
        edge.accept(driver);
      }
    }
  }

  private boolean takeOneEdge() {
    boolean sdaFree = true;
    boolean sclFree = true;
    for (LineDriver driver : drivers) {
      sdaFree &= !driver.pullsSda();
      sclFree &= !driver.pullsScl();
    }
    if (scl() && !sclFree) {
      scl.set(false);
      tell(LineDriver::clockFell);
    } else if (sda() != sdaFree) {
      sda.set(sdaFree);
      if (scl()) {
        tell(sdaFree ? LineDriver::stopSeen : LineDriver::startSeen);
        idle = sdaFree;
      }
    } else if (scl() != sclFree) {
      scl.set(true);
      tell(LineDriver::clockRose);
    } else {
      return false;
    }
    return true;
  }
}
