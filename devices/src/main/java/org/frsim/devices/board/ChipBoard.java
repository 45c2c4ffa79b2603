package org.frsim.devices.board;

import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.Reset;
import org.frsim.devices.Backplane;
import org.frsim.devices.cache.InstructionCache;
import org.frsim.devices.clock.ClockControl;
import org.frsim.devices.memory.Attachment;
import org.frsim.devices.memory.MemoryInterface;
import org.frsim.devices.timing.ChipTiming;

/** A board with an FR71 chip. Load its images, then reset its machine with {@link Reset#PIN}. */
public final class ChipBoard {
  private final Backplane backplane;
  private final LoadMap loadMap = new LoadMap();

  public ChipBoard(BoardSpec spec, EngineKind engine, boolean accurateTiming) {
    backplane = new Backplane(spec.crystalHertz(), engine);
    Machine machine = backplane.machine();
    ClockControl clocks = new ClockControl(backplane);
    InstructionCache cache = new InstructionCache(backplane);
    MemoryInterface memoryInterface = new MemoryInterface(backplane);
    AddressMap map = new AddressMap(backplane, cache, memoryInterface);
    clocks.onStop(memoryInterface::clocksStopping);
    machine.setBoot(memoryInterface::fetchVectors);

    Memory rom = machine.bus().newMemory("rom", 0x40000);
    Memory ram = machine.bus().newMemory("ram", 0x10000);
    Memory dram = machine.bus().newMemory("dram", 0x2000);
    map.addRam(0x40000, dram, false);
    loadMap.add(0xC0000, rom);
    loadMap.add(0x100000, ram);
    loadMap.add(0x40000, dram);
    loadMap.add(0x18000, cache.storage(0));
    loadMap.add(0x1C000, cache.storage(1));
    memoryInterface.attach(
        0,
        new Attachment(
            Attachment.Kind.STATIC, rom.size(), 0, (start, size) -> Window.rom(start, size, rom)));
    memoryInterface.attach(
        1,
        new Attachment(
            Attachment.Kind.STATIC, ram.size(), 0, (start, size) -> Window.ram(start, size, ram)));
    for (int select = 2; select <= 5; select++) {
      BusTarget registers = AddressMap.dataOnly(backplane.area(select));
      memoryInterface.attach(
          select,
          new Attachment(
              Attachment.Kind.ON_CHIP,
              select == 3 ? 0x40000 : 0x10000,
              select == 2 ? 1 : 4,
              (start, size) -> Window.device(start, size, registers)));
    }
    if (accurateTiming) {
      ChipTiming.install(backplane, clocks, cache, memoryInterface);
    }
    Blocks.coreBlocks(backplane);
    Blocks.lan(backplane);
    Blocks.otherBlocks(backplane);
  }

  public Machine machine() {
    return backplane.machine();
  }

  public Backplane backplane() {
    return backplane;
  }

  /**
   * Puts part of an image in the memory that the board has at this address once it is set up.
   *
   * @throws BoardException if any of it falls where there is no memory
   */
  public void load(int address, byte[] bytes) {
    loadMap.load(address, bytes);
  }
}
