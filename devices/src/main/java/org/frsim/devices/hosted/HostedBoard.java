package org.frsim.devices.hosted;

import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.cpu.CpuModel;
import org.frsim.devices.chips.R15Erratum;

/** A CPU with flat RAM from address 0, and nothing else. */
public final class HostedBoard {
  public static final String NAME = "hosted";
  public static final int RAM_BYTES = 64 << 20;

  /** The MB91403's highest CPU clock. */
  private static final long CPU_HERTZ = 33_000_000;

  private final Machine machine;
  private int entry;

  public HostedBoard(EngineKind engine) {
    machine = new Machine(CPU_HERTZ, 1, engine);
    machine.cpu().setModel(new CpuModel(List.of(new R15Erratum())));
    Memory ram = machine.bus().newMemory("ram", RAM_BYTES);
    machine.bus().map(List.of(Window.ram(0, RAM_BYTES, ram)));
    machine.newDevice("hosted", "the hosted board").state(s -> entry = s.i32("entry", entry));
    machine.setBoot(() -> entry);
  }

  public Machine machine() {
    return machine;
  }

  /** Where the CPU starts after a reset. */
  public void setEntry(int address) {
    entry = address;
  }
}
