package org.frsim.debug.analysis;

import java.util.function.Consumer;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;
import org.frsim.core.state.State;
import org.frsim.core.state.StateVisitor;

/** Reports what changes in a device that has no registers on the bus, such as an I2C part. */
final class PartWatcher {
  private final DeviceContext part;
  private final Consumer<String> changes;

  private State before;

  PartWatcher(DeviceContext part, Consumer<String> changes) {
    this.part = part;
    this.changes = changes;
    before = StateVisitor.save(part);
    for (Signal signal : part.declaredSignals()) {

      signal.onChange(high -> changes.accept(signal.name() + " = " + (high ? 1 : 0)));
    }
  }

  /** Reports the changes of state since the last call. A wire reports its own at once. */
  void poll() {
    State now = StateVisitor.save(part);
    for (String name : now.differences(before)) {
      if (!name.startsWith("signal.")) {
        Object value = now.values().get(name);
        changes.accept(
            name
                + (value instanceof Long number ? " = 0x" + Long.toHexString(number) : " changed"));
      }
    }
    before = now;
  }
}
