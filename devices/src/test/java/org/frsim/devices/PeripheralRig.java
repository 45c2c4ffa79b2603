package org.frsim.devices;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;
import org.frsim.core.rules.Rule;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.chips.Chips;
import org.frsim.devices.chips.Mb91403;

/**
 * The core's peripherals with flat RAM and an idle CPU. Every clock has the same period, so one
 * count of cycles serves for all.
 */
public final class PeripheralRig {
  public static final int RAM = 0x100000;
  public static final int CODE = RAM + 0xC000;
  public static final int ICR_OF_VECTOR_0 = 0x440 - 16;

  private static final int VECTORS = RAM + 0xFC00;

  public final Backplane backplane;
  public final Machine machine;
  public final Bus bus;

  public PeripheralRig() {
    this(33_000_000);
  }

  /** The clocks run at half the crystal's frequency. */
  public PeripheralRig(long crystalHertz) {
    backplane =
        Chips.build(
            Mb91403.CHIP.without("clock", "cache", "memif"),
            crystalHertz,
            EngineKind.INTERPRETER,
            false);
    machine = backplane.machine();
    bus = machine.bus();

    Memory ram = bus.newMemory("ram", 0x10000);
    backplane.addressMap().addFixed(Window.ram(0x10000, 0xFFFF0000L, ram));
    machine.reset(Reset.PIN);
    program("idle: nop; bra idle");
  }

  /** Points the CPU at this code, with a stack and a vector table. */
  public Assembler.Program program(String source) {
    Assembler.Program program = Assembler.assemble(CODE, source);
    byte[] bytes = program.bytes();
    for (int i = 0; i < bytes.length; i++) {
      bus.poke(CODE + i, 1, bytes[i]);
    }
    machine.cpu().set(Reg.PC, CODE);
    machine.cpu().set(Reg.SP, CODE);
    machine.cpu().set(Reg.TBR, VECTORS);
    return program;
  }

  public void setVector(int vector, int handler) {
    bus.poke(VECTORS + 0x3FC - 4 * vector, 4, handler);
  }

  /** Lets time pass for the devices alone. */
  public void pass(long cycles) {
    Scheduler scheduler = machine.scheduler();
    scheduler.advanceTo(scheduler.now() + cycles * backplane.peripheralClock().period());
  }

  /** Runs the CPU too. */
  public Stop run(long cycles) {
    long ticks = cycles * machine.cpuClock().period();
    return machine.run(machine.scheduler().now() + ticks, Long.MAX_VALUE);
  }

  public int read8(int address) {
    return bus.read(address, 1);
  }

  public int read16(int address) {
    return bus.read(address, 2);
  }

  public int read32(int address) {
    return bus.read(address, 4);
  }

  public void write8(int address, int value) {
    bus.write(address, 1, value);
  }

  public void write16(int address, int value) {
    bus.write(address, 2, value);
  }

  public void write32(int address, int value) {
    bus.write(address, 4, value);
  }

  public boolean requests(int vector) {
    return backplane.interrupt(vector).isHigh();
  }

  public void deliver(String port, int... bytes) {
    byte[] message = new byte[bytes.length];
    for (int i = 0; i < bytes.length; i++) {
      message[i] = (byte) bytes[i];
    }
    machine.ports().inputs().get(port).deliver(message);
  }

  /** Collects every byte that leaves on a port from now on. */
  public List<Integer> listen(String port) {
    List<Integer> bytes = new ArrayList<>();
    machine
        .ports()
        .outputs()
        .get(port)
        .connect(
            message -> {
              for (byte value : message) {
                bytes.add(value & 0xFF);
              }
            });
    return bytes;
  }

  /** The names of the rules broken so far. */
  public List<String> broken() {
    return machine.rules().counts().keySet().stream().map(Rule::id).toList();
  }
}
