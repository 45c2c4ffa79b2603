package org.frsim.devices.i2c;

import java.util.Objects;
import org.frsim.core.Machine;
import org.frsim.core.port.InputPort;
import org.jspecify.annotations.Nullable;

/** Drives the outside master from Java, on the board's thread between runs. */
public final class OutsideMasterEnd {
  private final InputPort port;
  private Transfer.@Nullable Result result;

  public OutsideMasterEnd(Machine machine) {
    InputPort input = machine.ports().inputs().get("i2cmaster.in");
    if (input == null) {
      throw new IllegalStateException("this board has no I2C bus");
    }
    port = input;
    Objects.requireNonNull(machine.ports().outputs().get("i2cmaster.out"))
        .connect(message -> result = new Transfer.Result(message));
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
