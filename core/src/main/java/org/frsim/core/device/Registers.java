package org.frsim.core.device;

import java.util.List;

/** Declares one device's registers. Names are the manual's, and unique within the device. */
public final class Registers {
  private final DeviceContext device;
  private final RegisterSpace space;
  private final int base;
  private final List<Register> declared;

  Registers(DeviceContext device, RegisterSpace space, int base, List<Register> declared) {
    this.device = device;
    this.space = space;
    this.base = base;
    this.declared = declared;
  }

  public Register byteWide(String name, int offset) {
    return declare(name, offset, 1);
  }

  public Register half(String name, int offset) {
    return declare(name, offset, 2);
  }

  public Register word(String name, int offset) {
    return declare(name, offset, 4);
  }

  private Register declare(String name, int offset, int size) {
    Register register = new Register(device, space, name, base + offset, size);
    space.add(register);
    declared.add(register);
    return register;
  }
}
