package org.frsim.api.internal.board;

import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import org.frsim.api.ExpectationError;
import org.frsim.api.I2c;
import org.frsim.api.internal.Failures;
import org.frsim.core.Machine;
import org.frsim.devices.connector.I2cConnector;
import org.frsim.devices.i2c.Lm75;
import org.frsim.devices.i2c.OutsideMasterEnd;
import org.frsim.devices.i2c.Transfer;
import org.frsim.emulation.EmulatedBoard;

/** Acts as a second I2C master, and runs the board until each transfer is done. */
final class I2cProbe implements I2c {
  private static final long LOOK_NANOS = 10_000;

  private final Machine machine;
  private final Waiter waiter;
  private final OutsideMasterEnd master;

  I2cProbe(EmulatedBoard board, I2cConnector connector, Waiter waiter) {

    this.machine = board.machine();
    this.waiter = waiter;
    master = new OutsideMasterEnd(connector);
  }

  @Override
  public byte[] transfer(int address, byte[] write, int readCount) {
    return run(address, () -> Transfer.of(address, write, readCount), Transfer.Outcome.DONE).read();
  }

  @Override
  public boolean contend(int address, byte[] write) {
    Transfer.Outcome lost = Transfer.Outcome.ARBITRATION_LOST;
    return run(address, () -> Transfer.of(address, write, 0).contending(), lost).outcome() != lost;
  }

  @Override
  public void breakOff(int address, byte[] write, int clocks) {
    run(address, () -> Transfer.of(address, write, 0).cutAfter(clocks), Transfer.Outcome.BUS_ERROR);
  }

  @Override
  public void setTemperature(String sensor, double celsius) {
    try {
      Lm75.setTemperature(machine, sensor, celsius);
    } catch (IllegalArgumentException e) {
      throw Failures.of(e);
    }
  }

  private Transfer.Result run(int address, Supplier<Transfer> transfer, Transfer.Outcome allowed) {
    try {
      master.begin(transfer.get());
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw Failures.of(e);
    }
    String expected = "a transfer with I2C address 0x" + Integer.toHexString(address);
    waiter.poll(new Waiter.Goal(() -> master.result() != null, expected), LOOK_NANOS);
    Transfer.Result result = Objects.requireNonNull(master.result());
    if (result.outcome() != Transfer.Outcome.DONE && result.outcome() != allowed) {
      String outcome = result.outcome().name().toLowerCase(Locale.ROOT).replace('_', ' ');
      throw new ExpectationError(expected, outcome + ", after " + result.written() + " bytes");
    }
    return result;
  }
}
