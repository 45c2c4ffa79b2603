package org.frsim.devices.i2c;

import java.io.ByteArrayOutputStream;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Event;
import org.frsim.devices.i2c.Transfer.Outcome;
import org.jspecify.annotations.Nullable;

/** A second master on the bus, which does one {@link Transfer} at a time for its port. */
final class OutsideMaster extends Shifter implements MasterClock.Owner {
  private final MasterClock clock;
  private final Event attempt;
  private final Event retry;
  private final InputPort input;
  private final OutputPort output;
  private final ByteArrayOutputStream read = new ByteArrayOutputStream();

  private @Nullable Transfer transfer;
  private Outcome outcome = Outcome.DONE;
  private boolean reading;
  private int written;
  private int fallingEdges;

  OutsideMaster(DeviceContext device, BusLines lines) {
    super(lines, device, "shifter");
    clock = new MasterClock(lines, device, this);
    lines.add(clock);
    attempt = device.event("attempt", this::startIfFree);
    retry = device.event("retry", this::startIfFree).background();
    input = device.input("in", this::accept).readyWhen(() -> transfer == null);
    output = device.output("out");
  }

  private void accept(byte[] message) {
    Transfer next = Transfer.parse(message);
    if (transfer == null && next != null) {
      transfer = next;
      outcome = Outcome.DONE;
      reading = next.writeLength() == 0 && next.readLength() > 0;
      written = 0;
      fallingEdges = 0;
      read.reset();
      if (!next.isContending()) {
        scheduleHalfPeriod(attempt, false);
      }
    }
  }

  private void startIfFree() {
    if (lines.isFree()) {
      clock.start();
    } else {
      scheduleHalfPeriod(retry, false);
    }
  }

  @Override
  public void scheduleHalfPeriod(Event end, boolean high) {
    boolean fast = transfer != null && transfer.isFast();
    end.afterNanos(fast ? (high ? 1000 : 1500) : 5000);
  }

  @Override
  public void stopMade() {
    finish(outcome);
  }

  @Override
  void started(boolean repeated, boolean misplaced) {
    Transfer current = transfer;
    if (current == null) {
      return;
    }
    if (current.isContending() && !clock.isMastering()) {
      clock.start();
    }
    if (clock.isStarting()) {
      send((current.address() << 1) | (reading ? 1 : 0));
    } else if (clock.isMastering()) {
      finish(Outcome.BUS_ERROR);
    }
  }

  @Override
  void stopped(boolean misplaced) {
    if (clock.isMastering()) {
      finish(Outcome.BUS_ERROR);
    }
  }

  @Override
  void clockFell() {
    super.clockFell();
    // The first falling edge ends the start condition; each later one ends a clock.
    if (transfer != null
        && clock.isMastering()
        && fallingEdges++ == transfer.clocksBeforeCut()
        && fallingEdges > 1) {
      withdraw();
      stop(Outcome.BUS_ERROR);
    }
  }

  @Override
  boolean byteSeen(int value, boolean isAddress) {
    if (transfer == null || !clock.isMastering() || !reading || isAddress) {
      return false;
    }
    read.write(value);
    return read.size() < transfer.readLength();
  }

  @Override
  void byteEnded(boolean wasAcknowledged, boolean wasAddress) {
    Transfer current = transfer;
    if (current == null || !clock.isMastering()) {
      return;
    }
    if (!wasAcknowledged && (wasAddress || !reading)) {
      stop(wasAddress ? Outcome.ADDRESS_REFUSED : Outcome.DATA_REFUSED);
    } else if (reading) {
      if (read.size() >= current.readLength()) {
        stop(Outcome.DONE);
      }
    } else {
      written += wasAddress ? 0 : 1;
      if (written < current.writeLength()) {
        send(current.byteToWrite(written));
      } else if (current.readLength() > 0) {
        reading = true;
        clock.proceed(MasterClock.Goal.RESTART);
      } else {
        stop(Outcome.DONE);
      }
    }
  }

  @Override
  void overruled() {
    finish(Outcome.ARBITRATION_LOST);
  }

  private void stop(Outcome how) {
    outcome = how;
    clock.proceed(MasterClock.Goal.STOP);
  }

  private void finish(Outcome how) {
    transfer = null;
    withdraw();
    clock.abandon();
    output.send(Transfer.Result.message(how, written, read.toByteArray()));
    input.becameReady();
  }

  @Override
  void visitState(StateVisitor state) {
    super.visitState(state);
    transfer =
        Transfer.parse(
            state.bytes("transfer", transfer == null ? new byte[0] : transfer.message()));
    byte[] soFar = state.bytes("read", read.toByteArray());
    read.reset();
    read.writeBytes(soFar);
    outcome = state.choice("outcome", outcome);
    reading = state.bool("reading", reading);
    written = state.i32("written", written, 0, Transfer.MAX_BYTES);
    fallingEdges = state.i32("fallingEdges", fallingEdges);
  }
}
