package org.frsim.api.internal.board;

import java.util.function.BooleanSupplier;
import org.frsim.api.FrsimException;
import org.frsim.api.HostInterface;
import org.frsim.devices.exif.HostEnd;

/**
 * Acts as the host processor on the External IF, and runs the board until each transfer is done.
 */
final class HostSide implements HostInterface {
  private static final long LOOK_NANOS = 10_000;

  private final HostEnd end;
  private final Waiter waiter;

  HostSide(HostEnd end, Waiter waiter) {
    this.end = end;
    this.waiter = waiter;
  }

  @Override
  public void write(byte[] bytes) {
    end.write(bytes.clone());
    await(() -> !end.isWriting(), "the firmware to take " + bytes.length + " bytes");
  }

  @Override
  public byte[] read(int count) {
    if (count < 0) {
      throw new FrsimException("a read cannot take " + count + " bytes");
    }
    end.request(count);
    await(() -> end.available() >= count, count + " bytes");
    return end.take();
  }

  @Override
  public void writeRegister(int value) {
    end.writeRegister(value);
    await(() -> !end.isWriting(), "the firmware to make room in RX_REG");
  }

  @Override
  public int readRegister() {
    end.requestRegister();
    await(end::hasRegister, "a value in TX_REG");
    return end.takeRegister();
  }

  private void await(BooleanSupplier done, String what) {
    waiter.poll(new Waiter.Goal(done, what + " on the host interface"), LOOK_NANOS);
  }
}
