package org.frsim.devices.stub;

import java.util.Optional;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Signal;
import org.frsim.core.time.Event;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.Stub;
import org.frsim.devices.interrupt.InterruptUnit;

/**
 * Requests an interrupt once in each period. Nobody knows how the real hardware is acknowledged, so
 * the request ends when the CPU enters the handler.
 */
public final class PeriodicInterrupt {
  private final Signal request;
  private final Event due;
  private final long periodNanos;
  private final Runnable onRequest;

  /** Throws {@link IllegalArgumentException} if the vector is not free. */
  public PeriodicInterrupt(
      Backplane backplane,
      DeviceContext device,
      String name,
      int vector,
      long periodNanos,
      Runnable onRequest) {
    InterruptUnit controller = backplane.find(InterruptUnit.class);
    if (controller == null) {
      throw new IllegalArgumentException("an interrupt needs a chip with an interrupt controller");
    }
    Optional<Block> owner = ownerOf(backplane.chip(), vector);
    if (owner.isPresent()) {
      throw new IllegalArgumentException(
          "vector "
              + vector
              + " belongs to '"
              + owner.get().name()
              + "'; remove or move that block");
    }
    this.periodNanos = periodNanos;
    this.onRequest = onRequest;
    request = device.signal(name + ".request");
    due = device.event(name + ".interrupt", this::raise).background();
    backplane.share(backplane.interrupt(vector), request);
    controller.onAccepted(
        accepted -> {
          if (accepted == vector) {
            request.set(false);
          }
        });
    device.onReset(
        level -> {
          request.set(false);
          due.afterNanos(periodNanos);
        });
  }

  /** The modelled block that drives a vector, if any does. */
  public static Optional<Block> ownerOf(ChipDescription chip, int vector) {
    return chip.blocks().stream()
        .filter(block -> !Stub.is(block))
        .filter(block -> block.vectors().stream().anyMatch(own -> own.number() == vector))
        .findFirst();
  }

  private void raise() {
    onRequest.run();
    request.set(true);
    due.afterNanos(periodNanos);
  }
}
