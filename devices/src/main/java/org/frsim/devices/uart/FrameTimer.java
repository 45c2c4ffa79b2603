package org.frsim.devices.uart;

import java.util.function.Supplier;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.state.Stateful;
import org.frsim.core.time.Event;
import org.frsim.devices.BaudClock;

/** Times one frame on its way out or in, by counting edges of the baud clock. */
final class FrameTimer implements Stateful {
  private final Event done;
  private final Supplier<BaudClock> clock;
  private boolean busy;
  private long endEdge;

  FrameTimer(DeviceContext device, String name, Supplier<BaudClock> clock, Runnable finished) {
    this.clock = clock;
    done =
        device.event(
            name,
            () -> {
              busy = false;
              finished.run();
            });
  }

  boolean isBusy() {
    return busy;
  }

  void start(int edges) {
    busy = true;
    endEdge = clock.get().edges() + edges;
    retime();
  }

  void retime() {
    if (busy) {
      clock.get().schedule(done, endEdge);
    }
  }

  /**
   * Continues the frame on the newly selected clock, with the edges that were left on the previous
   * one.
   */
  void leave(BaudClock previous) {
    if (busy) {
      start((int) Math.max(1, endEdge - previous.edges()));
    }
  }

  void abort() {
    busy = false;
    done.cancel();
  }

  @Override
  public void visitState(StateVisitor state) {
    busy = state.bool("busy", busy);
    endEdge = state.i64("endEdge", endEdge);
  }
}
