package org.frsim.core.jit.runtime;

import org.frsim.core.bus.Access;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Window;
import org.frsim.core.device.RegisterAccess;
import org.frsim.core.device.RegisterSpace;
import org.jspecify.annotations.Nullable;

/**
 * One access of a compiled instruction that goes through the bus. It is an inline cache: it
 * remembers the register that it last reached, and goes straight there while the address repeats.
 */
public final class SlowAccess {
  /** An instruction whose address keeps changing decodes it only once in this many accesses. */
  private static final int MISSES_BETWEEN_DECODES = 64;

  private final int size;
  private final Access readKind;
  private int cachedAddress;
  private int cachedMapVersion = -1;
  private @Nullable RegisterAccess register;
  private int missesLeft;

  public SlowAccess(int size, Access readKind) {
    this.size = size;
    this.readKind = readKind;
  }

  public int load(JitState state, int address) {
    RegisterAccess cached = register;
    int value =
        cached != null && address == cachedAddress && state.bus.mapVersion() == cachedMapVersion
            ? cached.read(readKind)
            : loadFromBus(state.bus, address);
    if (state.timing != null) {
      state.timing.accessed(address, size, false);
    }
    return value;
  }

  public void store(JitState state, int address, int value) {
    RegisterAccess cached = register;
    if (cached != null && address == cachedAddress && state.bus.mapVersion() == cachedMapVersion) {
      cached.write(value);
    } else {
      missed(state.bus, address, true);
      state.bus.write(address, size, value);
    }
    if (state.timing != null) {
      state.timing.accessed(address, size, true);
    }
  }

  private int loadFromBus(Bus bus, int address) {
    missed(bus, address, false);
    return bus.read(address, size, readKind);
  }

  private void missed(Bus bus, int address, boolean write) {
    if (--missesLeft < 0) {
      decode(bus, address, write);
    }
  }

  private void decode(Bus bus, int address, boolean write) {
    missesLeft = MISSES_BETWEEN_DECODES;
    cachedAddress = address;
    cachedMapVersion = bus.mapVersion();
    int aligned = address & -size;
    Window window = bus.isObserved() ? null : bus.windowAt(aligned);
    register =
        window != null && window.memory() == null && window.target() instanceof RegisterSpace space
            ? space.decode(aligned - window.start() + window.offset(), size, write)
            : null;
  }
}
