package org.frsim.debug.history;

import java.nio.ByteBuffer;
import org.frsim.core.Machine;
import org.frsim.core.bus.Bus;
import org.frsim.core.cpu.InterruptSources;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Reg;
import org.frsim.core.port.InputPort;
import org.jspecify.annotations.Nullable;

/** A debugger's change to a machine. It is logged like any input, so history replays through it. */
public final class Edit {
  private static final byte MEMORY = 0;
  private static final byte REGISTER = 1;
  private static final byte RESET = 2;
  private static final byte CONTEXT = 3;
  private static final byte INTERRUPT = 4;
  private static final int HEADER_BYTES = 5;

  private final byte[] encoded;

  private Edit(byte kind, int place, byte[] data) {
    encoded =
        ByteBuffer.allocate(HEADER_BYTES + data.length).put(kind).putInt(place).put(data).array();
  }

  /**
   * Writes with the widest aligned accesses that fit, as device registers need. ROM changes too.
   */
  public static Edit memory(int address, byte[] data) {
    return new Edit(MEMORY, address, data);
  }

  /** Setting the PC also wakes a sleeping CPU. */
  public static Edit register(int register, int value) {
    return new Edit(REGISTER, register, ByteBuffer.allocate(4).putInt(value).array());
  }

  /** Sets all the registers, and wakes a sleeping CPU. */
  public static Edit context(CpuContext context) {
    return new Edit(CONTEXT, 0, context.encode());
  }

  /** Requests an interrupt until the CPU enters its handler. */
  public static Edit interrupt(int vector) {
    return new Edit(INTERRUPT, vector, new byte[0]);
  }

  public static Edit reset() {
    return new Edit(RESET, 0, new byte[0]);
  }

  /** The form in which it is logged and recorded. */
  public byte[] encoded() {
    return encoded.clone();
  }

  /** Applies an encoded edit. One that makes no sense, as in a forged recording, does nothing. */
  public static void apply(byte[] encoded, Machine machine, @Nullable InputPort wakePort) {
    if (encoded.length < HEADER_BYTES) {
      return;
    }
    ByteBuffer in = ByteBuffer.wrap(encoded);
    byte kind = in.get();
    int place = in.getInt();
    if (kind == MEMORY) {
      write(machine.bus(), place, in);
    } else if (kind == REGISTER && place >= 0 && place < Reg.COUNT && in.remaining() == 4) {
      machine.cpu().set(place, in.getInt());
      if (place == Reg.PC) {
        wake(machine, wakePort);
      }
    } else if (kind == RESET) {
      machine.reset(Reset.PIN);
    } else if (kind == CONTEXT && in.remaining() == CpuContext.BYTES) {
      CpuContext.decode(in).applyTo(machine.cpu());
      wake(machine, wakePort);
    } else if (kind == INTERRUPT) {
      InterruptSources sources = machine.interruptSources();
      if (sources != null) {
        sources.raise(place);
      }
    }
  }

  /** A board whose standby stops its clocks has a port by which to end it. */
  private static void wake(Machine machine, @Nullable InputPort port) {
    if (port != null) {
      port.redeliver(new byte[0]);
    }
    machine.wake();
  }

  private static void write(Bus bus, int start, ByteBuffer data) {
    for (int address = start; data.hasRemaining(); ) {
      int size =
          Integer.lowestOneBit(address | Integer.highestOneBit(Math.min(4, data.remaining())));
      bus.poke(address, size, size == 4 ? data.getInt() : size == 2 ? data.getShort() : data.get());
      address += size;
    }
  }
}
