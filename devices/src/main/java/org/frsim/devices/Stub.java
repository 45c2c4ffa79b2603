package org.frsim.devices;

import java.util.Arrays;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Forecast;
import org.frsim.core.device.DeviceContext;

/**
 * Stands in for a block that is not modelled, so that firmware can set it up without warnings. It
 * keeps what is written, reads as 0 after a reset, and does nothing else.
 */
public final class Stub {
  /** Give its size with {@link Block#covering}. */
  public static final BlockType TYPE = BlockType.repeatable("stub", 1, Stub::new);

  public static boolean is(Block block) {
    return block.type().name().equals(TYPE.name());
  }

  private Stub(Backplane backplane, Block block) {
    DeviceContext device = backplane.machine().newDevice(block.name(), "not modelled");
    for (Block.Range range : block.ranges()) {
      byte[] bytes = new byte[range.size()];
      String stateName = "bytes" + Integer.toHexString(range.offset());
      backplane.place(block.address() + range.offset(), range.size(), new Storage(bytes));
      device.state(state -> state.array(stateName, bytes));
      device.onReset(level -> Arrays.fill(bytes, (byte) 0));
    }
  }

  private static final class Storage implements BusTarget {
    private final byte[] bytes;

    Storage(byte[] bytes) {
      this.bytes = bytes;
    }

    @Override
    public int read(int offset, int size, Access access) {
      int value = 0;
      for (int at = offset; at < offset + size; at++) {
        value = value << 8 | (at < bytes.length ? bytes[at] & 0xFF : 0);
      }
      return value;
    }

    @Override
    public Forecast forecast(int offset, int size) {
      return Forecast.STEADY;
    }

    @Override
    public void write(int offset, int size, int value) {
      for (int i = 0; i < size && offset + i < bytes.length; i++) {
        bytes[offset + i] = (byte) (value >>> (8 * (size - 1 - i)));
      }
    }
  }
}
