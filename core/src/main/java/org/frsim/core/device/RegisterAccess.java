package org.frsim.core.device;

import org.frsim.core.bus.Access;

/** An access of one size to one register, with its address already decoded. */
public final class RegisterAccess {
  private final Register register;
  private final int size;
  private final int shift;
  private final int mask;

  /** The access must lie within the register. */
  RegisterAccess(Register register, int offset, int size) {
    this.register = register;
    this.size = size;
    this.shift = 8 * (register.offset() + register.size() - offset - size);
    this.mask = RegisterSpace.lanes(size);
  }

  public int read(Access access) {
    return (register.read(size, access) >>> shift) & mask;
  }

  public void write(int value) {
    register.write(size, (value & mask) << shift, mask << shift);
  }
}
