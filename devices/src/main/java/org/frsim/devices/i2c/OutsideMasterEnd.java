package org.frsim.devices.i2c;

import org.frsim.core.port.InputPort;
import org.frsim.devices.connector.I2cConnector;
import org.jspecify.annotations.Nullable;

/** Drives the outside master from Java, on the board's thread between runs. */
public final class OutsideMasterEnd {
  private final InputPort port;
  private Transfer.@Nullable Result result;

  public OutsideMasterEnd(I2cConnector connector) {
    port = connector.transfers();
    connector.results().connect(message -> result = new Transfer.Result(message));
  }

  /** Sets the transfer going. It happens as the board runs. */
  public void begin(Transfer transfer) {
    if (!port.isReady()) {
      throw new IllegalStateException("the last I2C transfer has not finished");
    }
    result = null;
    port.deliver(transfer.message());
  }

  /** How the last transfer ended, or null while it goes on. */
  public Transfer.@Nullable Result result() {
    return result;
  }
}
