package org.frsim.core.bus;

import org.frsim.core.Hex;

/** Empty address space on a board where touching it is a crash. */
final class FaultingHole implements BusTarget {
  @Override
  public int read(int address, int size, Access access) {
    if (access == Access.PEEK) {
      return 0;
    }
    throw fault(access == Access.FETCH ? "instruction fetch from " : "read of ", address);
  }

  @Override
  public void write(int address, int size, int value) {
    throw fault("write to ", address);
  }

  private static GuestFault fault(String what, int address) {
    return new GuestFault(what + Hex.word(address) + ", where the board has no memory");
  }
}
