package org.frsim.devices.flash;

import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.device.Registers;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.BlockType;

/**
 * The MB91460's flash, with the fixed vectors that lie over it. It starts erased and takes images.
 * Its commands are not modelled, so firmware's writes are ignored, and so are its timing settings.
 */
public final class OnChipFlash {
  /** Every part has flash from here to {@link #END}. It starts with the security vectors. */
  public static final int UPPER_START = 0x148000;

  private static final int END = 0x150000;
  private static final int FIXED_VECTORS = 0xFFFF8;
  private static final int MODE_VECTOR = 0x06000000;
  private static final int RESET_VECTOR = 0x0000BFF8;

  private final int lowerStart;
  private final int lowerEnd;

  private OnChipFlash(Backplane backplane, Block block, int lowerStart, int lowerEnd) {
    this.lowerStart = lowerStart;
    this.lowerEnd = lowerEnd;
    DeviceContext device = backplane.machine().newDevice(block.name(), "docs/mb91460.md");
    Field overlay = declareRegisters(backplane.registers(device, block));

    boolean contiguous = lowerEnd == UPPER_START;
    Memory lower = erased(backplane, block.name(), lowerStart, contiguous ? END : lowerEnd);
    BusTarget vectors = new FixedVectors(overlay, lower, FIXED_VECTORS - lowerStart);
    backplane.addressMap().addFixed(Window.device(FIXED_VECTORS, 8, vectors));
    backplane.addressMap().addFixed(Window.rom(lowerStart, lower.size(), lower));
    if (!contiguous) {
      Memory upper = erased(backplane, block.name() + "-upper", UPPER_START, END);
      backplane.addressMap().addFixed(Window.rom(UPPER_START, upper.size(), upper));
    }
  }

  /**
   * The type for a part with this range of flash below {@link #UPPER_START}. Its address is FMCS's.
   */
  public static BlockType type(int lowerStart, int lowerEnd) {
    return BlockType.single(
        "on-chip-flash",
        0x108,
        (backplane, block) -> new OnChipFlash(backplane, block, lowerStart, lowerEnd));
  }

  public int lowerStart() {
    return lowerStart;
  }

  public int lowerEnd() {
    return lowerEnd;
  }

  /** Returns FMCS.FIXE. */
  private static Field declareRegisters(Registers registers) {
    Register status = registers.byteWide("FMCS", 0).describedAs("Flash control and status");
    status.resetTo(0x48).flag("ASYNC", 7);
    Field overlay = status.flag("FIXE", 6);
    status.flag("BIRE", 5);
    status.flag("RDYEG", 4).readOnly();
    status.flag("RDY", 3).readOnly();
    status.flag("RDYI", 2);
    status.flag("RW16", 1);
    status.flag("LPM", 0);
    registers.byteWide("FMCR", 1).describedAs("Flash control");
    registers.half("FCHCR", 2).describedAs("Flash cache control").resetTo(0x0003);
    registers.half("FMWT", 4).describedAs("Flash wait timing");
    registers.byteWide("FMWT2", 6).describedAs("Flash wait timing 2");
    registers.byteWide("FMPS", 7).describedAs("Flash page size");
    registers.word("FMAC", 8).describedAs("Flash address check");
    registers.word("FCHA0", 0x0C).describedAs("Uncached area 0");
    registers.word("FCHA1", 0x10).describedAs("Uncached area 1");
    registers.word("FSCR0", 0x100).describedAs("Flash security control 0");
    registers.word("FSCR1", 0x104).describedAs("Flash security control 1");
    return overlay;
  }

  private static Memory erased(Backplane backplane, String name, int start, int end) {
    Memory memory = backplane.machine().bus().newMemory(name, end - start);
    memory.fill(0, memory.size(), 0xFF);
    backplane.addLoadable(start, memory);
    return memory;
  }

  /** The mode and reset vectors, or the flash under them while FMCS.FIXE is 0. */
  private record FixedVectors(Field overlay, Memory flash, int flashOffset) implements BusTarget {
    @Override
    public int read(int offset, int size, Access access) {
      if (!overlay.isSet()) {
        return flash.read(flashOffset + offset, size);
      }
      int word = offset < Integer.BYTES ? MODE_VECTOR : RESET_VECTOR;
      return (word << (Byte.SIZE * (offset % Integer.BYTES))) >>> (Integer.SIZE - Byte.SIZE * size);
    }

    @Override
    public void write(int offset, int size, int value) {}

    @Override
    public void poke(int offset, int size, int value) {
      flash.write(flashOffset + offset, size, value);
    }
  }
}
