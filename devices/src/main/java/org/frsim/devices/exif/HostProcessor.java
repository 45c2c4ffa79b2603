package org.frsim.devices.exif;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.frsim.core.state.StateVisitor;
import org.frsim.core.time.Clock;
import org.frsim.core.time.Event;
import org.frsim.devices.connector.HostConnector;

/**
 * The processor at the far end of the External IF. It does what port messages ask, obeys DREQRX and
 * DREQTX, and takes the bus's time. A reset of the chip does not reset it.
 */
final class HostProcessor {
  /** 16 bits in six cycles at 33.3 MHz is the 89 Mbit/s of MB91403 manual 1.2. */
  private static final int CLOCKS_PER_BUS_CYCLE = 6;

  /** The bus cycles that are simulated as one event. Their data appears at the end of the last. */
  private static final int BURST = 16;

  private static final byte[] NOTHING = {};

  private enum Step {
    NONE,
    WRITE,
    READ_REGISTER,
    READ_DATA
  }

  private final ExternalInterface chip;
  private final Clock clock;
  private final Event burstEnd;
  private final InputPort writes;
  private final InputPort reads;
  private final OutputPort output;

  private byte[] message = NOTHING;
  private int position;
  private int bytesWanted;
  private int registersWanted;
  private Step step = Step.NONE;
  private int burstBytes;

  HostProcessor(DeviceContext device, Clock clock, ExternalInterface chip) {
    this.chip = chip;
    this.clock = clock;
    burstEnd = device.event("host", this::finishBurst);
    writes = device.input("write", this::acceptWrite).readyWhen(() -> message.length == 0);
    reads = device.input("read", this::acceptRequest);
    output = device.output("out");
    device.state(state -> visitState(state.within("host")));
  }

  HostConnector connector() {
    return new HostConnector(writes, reads, output);
  }

  /**
   * Starts a burst if the bus is free and there is something to move. Reads and writes take turns.
   */
  void proceed() {
    if (burstEnd.isPending()) {
      return;
    }
    boolean readsFirst = step == Step.WRITE;
    step = bytesFor(Step.READ_REGISTER) > 0 ? Step.READ_REGISTER : Step.READ_DATA;
    if (bytesFor(Step.WRITE) > 0 && (!readsFirst || bytesFor(step) == 0)) {
      step = Step.WRITE;
    }
    burstBytes = bytesFor(step);
    if (burstBytes > 0) {
      int busCycles = (burstBytes + chip.hostWidth() - 1) / chip.hostWidth();
      burstEnd.afterCycles(clock, (long) busCycles * CLOCKS_PER_BUS_CYCLE);
    } else {
      step = Step.NONE;
    }
  }

  private int bytesFor(Step kind) {
    int width = chip.hostWidth();
    return switch (kind) {
      case NONE -> 0;
      case WRITE -> {
        int left =
            writesRegister()
                ? width
                : wholeCycles(Math.min(message.length - position, BURST * width));
        yield Math.min(left, chip.hostRoom());
      }
      case READ_REGISTER -> registersWanted > 0 && chip.hasRegisterForHost() ? width : 0;
      case READ_DATA ->
          Math.min(wholeCycles(Math.min(bytesWanted, BURST * width)), chip.hostBacklog());
    };
  }

  /** A 16-bit host cannot move an odd number of bytes. */
  private int wholeCycles(int bytes) {
    return chip.hostWidth() == 2 ? bytes + (bytes & 1) : bytes;
  }

  private boolean writesRegister() {
    return message.length > 0 && message[0] == HostMessages.REGISTER;
  }

  private void finishBurst() {
    // Firmware may have stopped or cleared the interface meanwhile.
    int count = Math.min(burstBytes, bytesFor(step));
    if (count > 0) {
      switch (step) {
        case WRITE -> write(count);
        case READ_REGISTER -> {
          registersWanted--;
          output.send(HostMessages.register(chip.hostReadsRegister()));
        }
        case READ_DATA -> {
          bytesWanted = Math.max(0, bytesWanted - count);
          output.send(HostMessages.data(chip.hostReads(count)));
        }
        case NONE -> {}
      }
    }
    proceed();
  }

  private void write(int count) {
    byte[] whole = message;
    int from = position;
    boolean toRegister = writesRegister();
    position += count;
    if (toRegister || position >= message.length) {
      message = NOTHING;
      position = 0;
      writes.becameReady();
    }
    if (toRegister) {
      chip.hostWritesRegister(HostMessages.registerValue(whole));
    } else {
      chip.hostWrites(Arrays.copyOfRange(whole, from, from + count));
    }
  }

  private void acceptWrite(byte[] next) {
    if (message.length == 0 && isWrite(next)) {
      message = next.clone();
      position = 1;
      proceed();
    }
  }

  private static boolean isWrite(byte[] bytes) {
    int payload = bytes.length - 1;
    return payload > 0
        && (bytes[0] == HostMessages.DATA
            ? payload <= HostMessages.MAX_DATA
            : bytes[0] == HostMessages.REGISTER && payload == 2);
  }

  private void acceptRequest(byte[] request) {
    if (request.length == 5) {
      long count = Math.max(0, ByteBuffer.wrap(request).getInt(1));
      if (request[0] == HostMessages.DATA) {
        bytesWanted = (int) Math.min(Integer.MAX_VALUE, bytesWanted + count);
      } else if (request[0] == HostMessages.REGISTER) {
        registersWanted = (int) Math.min(Integer.MAX_VALUE, registersWanted + count);
      }
      proceed();
    }
  }

  private void visitState(StateVisitor state) {
    message = state.bytes("message", message);
    if (message.length > 0 && !isWrite(message)) {
      throw state.invalid("message", "is not a write");
    }
    position = state.i32("position", position, 0, Math.max(0, message.length - 1));
    bytesWanted = state.i32("bytesWanted", bytesWanted, 0, Integer.MAX_VALUE);
    registersWanted = state.i32("registersWanted", registersWanted, 0, Integer.MAX_VALUE);
    step = state.choice("step", step);
    burstBytes = state.i32("burstBytes", burstBytes);
  }
}
