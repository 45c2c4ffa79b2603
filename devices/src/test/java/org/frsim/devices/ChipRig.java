package org.frsim.devices;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.bus.Bus;
import org.frsim.core.bus.Lanes;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;
import org.frsim.core.rules.Rule;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.chips.Chips;
import org.frsim.devices.chips.Mb91403;
import org.frsim.devices.flash.FlashChip;
import org.frsim.devices.flash.NorFlash;
import org.frsim.devices.gpio.Button;
import org.frsim.devices.gpio.Led;
import org.frsim.devices.gpio.Pin;
import org.frsim.devices.gpio.Pins;
import org.frsim.devices.i2c.Eeprom;
import org.frsim.devices.i2c.I2cBus;
import org.frsim.devices.i2c.Lm75;
import org.frsim.devices.memory.Attachment;
import org.frsim.devices.memory.MemoryInterface;

/** An MB91403, or some of its blocks, built from its description with memories and a program. */
public final class ChipRig {
  public static final int ROM = 0xC0000;
  public static final int RAM = 0x100000;
  public static final int DRAM = 0x40000;
  public static final int STCR = 0x481;
  public static final int CSER = 0x680;
  public static final int ICR_OF_VECTOR_0 = 0x440 - 16;

  /** Where {@link #program} puts code on a rig that has no ROM. */
  public static final int CODE = RAM + 0xC000;

  /** ASR, ACR and AWR for CS0 to CS5, as MB91403 manual 1.6.1 sets them. */
  private static final int[][] EXAMPLE_AREAS = {
    {0x000C, 0x2940, 0x0148},
    {0x0010, 0x0920, 0x0148},
    {0x010F, 0x0020, 0x2048},
    {0x0110, 0x2820, 0x1048},
    {0x0114, 0x0820, 0x2058},
    {0x0115, 0x0820, 0x2048}
  };

  public final Backplane backplane;
  public final Machine machine;
  public final Bus bus;

  /** By the address that images give them. */
  private final TreeMap<Integer, Memory> memories = new TreeMap<>();

  public Eeprom eeprom;
  public NorFlash flash;

  private int codeAddress = ROM;
  private int stackTop = DRAM + 0x2000;
  private int vectorTable = 0xFFC00;
  private Assembler.Program program;

  private ChipRig(ChipDescription chip, long crystalHertz, EngineKind engine, boolean accurate) {
    backplane = Chips.build(chip, crystalHertz, engine, accurate);
    machine = backplane.machine();
    bus = machine.bus();
    memories.putAll(backplane.loadableMemories());
  }

  /** The whole chip just out of reset, so CS0 covers everything. */
  public static ChipRig atReset() {
    return atReset(EngineKind.INTERPRETER, false);
  }

  public static ChipRig atReset(EngineKind engine, boolean accurate) {
    return atReset(16_500_000, engine, accurate);
  }

  public static ChipRig atReset(long crystalHertz, EngineKind engine, boolean accurate) {
    ChipRig rig = new ChipRig(Mb91403.CHIP, crystalHertz, engine, accurate);
    Memory rom = rig.newMemory("rom", ROM, 256 << 10);
    rig.attach(0, Attachment.Kind.STATIC, rom, 0, (start, size) -> Window.rom(start, size, rom));
    rig.withRam("ram", 1, RAM, 64 << 10, 0);
    rig.backplane
        .addressMap()
        .addFixed(Window.ram(DRAM, 0x2000, rig.newMemory("dram", DRAM, 0x2000)));
    rig.load(0xFFFF8, new byte[] {2, 0, 0, 0});
    rig.setVector(0, ROM);
    rig.program = rig.load(ROM, "idle: nop; bra idle");
    rig.machine.reset(Reset.PIN);
    return rig;
  }

  /** The whole chip with the manual's chip select settings. */
  public static ChipRig setUp() {
    return atReset().withExampleAreas();
  }

  /** The peripherals, with every clock at 16.5 MHz. */
  public static ChipRig peripherals() {
    return peripherals(16_500_000);
  }

  /** All but the clock control, cache and memory interface, so one clock drives everything. */
  public static ChipRig peripherals(long clockHertz) {
    return flat(Mb91403.CHIP.without("clock", "cache", "memif"), clockHertz);
  }

  /** Only these blocks, on one clock. */
  public static ChipRig only(long clockHertz, String... blocks) {
    return flat(Mb91403.CHIP.withOnly(blocks), clockHertz);
  }

  /** Registers are at their usual addresses, RAM is everywhere else, and the CPU idles. */
  private static ChipRig flat(ChipDescription chip, long clockHertz) {
    ChipRig rig = new ChipRig(chip, 2 * clockHertz, EngineKind.INTERPRETER, false);
    AddressMap map = rig.backplane.addressMap();
    for (ChipDescription.OnChipArea area : chip.buses().onChipAreas()) {
      map.addFixed(Window.device(area.usualAddress(), area.size(), rig.backplane.area(area)));
    }
    map.addFixed(Window.ram(0x10000, 0xFFFF0000L, rig.newMemory("ram", RAM, 0x10000)));
    rig.codeAddress = CODE;
    rig.stackTop = CODE;
    rig.vectorTable = RAM + 0xFC00;
    rig.machine.reset(Reset.PIN);
    return rig.program("idle: nop; bra idle");
  }

  /** The blocks behind CS2, CS4 and CS5 and the crypto engines, with CLKT at 33 MHz. */
  public static ChipRig withParts() {
    return withParts(33_000_000);
  }

  /** Around those blocks are two LEDs, two buttons, two EEPROMs, an LM75 and a flash. */
  public static ChipRig withParts(long busHertz) {
    ChipRig rig = only(busHertz, "gpio", "exif", "i2c", "cipher", "hash", "dh");
    Pins pins = rig.pins();
    pins.add(new Led("green", rig.pin("PA0"), true, "green"));
    pins.add(new Led("red", rig.pin("PA1"), false, "red"));
    pins.add(new Button("up", rig.pin("PA2"), true));
    pins.add(new Button("down", rig.pin("INT7"), false));
    rig.eeprom = new Eeprom(rig.i2c(), "eeprom", 0x50, 0x8000);
    new Eeprom(rig.i2c(), "small", 0x54, 1024);
    pins.connect(rig.pin("PB0"), new Lm75(rig.i2c(), "lm75", 0x48, 25).alarm());
    rig.flash =
        new NorFlash(
            rig.machine, "flash", new FlashChip(128 << 10, 16, FlashChip.Sectors.BOTTOM_BOOT));
    rig.machine.reset(Reset.PIN);
    return rig;
  }

  /** A new rig in the state of this one, which {@link #withParts} made. */
  public ChipRig fork() {
    ChipRig copy = withParts();
    copy.machine.restore(machine.save());
    return copy;
  }

  /** Attaches static RAM. Its width is in bytes, or 0 if any will do. */
  public ChipRig withRam(String name, int chipSelect, int address, int bytes, int width) {
    Memory ram = newMemory(name, address, bytes);
    return attach(
        chipSelect,
        Attachment.Kind.STATIC,
        ram,
        width,
        (start, size) -> Window.ram(start, size, ram));
  }

  /** Attaches SDRAM to CS7, for code linked at 0x04000000. */
  public ChipRig withSdram(int bytes, int width) {
    Memory ram = newMemory("sdram", 0x04000000, bytes);
    return attach(
        7, Attachment.Kind.SDRAM, ram, width, (start, size) -> Window.ram(start, size, ram));
  }

  /** Attaches 2 MiB of 16-bit flash to CS6, for code linked at 0x02000000. */
  public ChipRig withFlash() {
    flash = new NorFlash(machine, "flash", new FlashChip(2 << 20, 16, FlashChip.Sectors.UNIFORM));
    memories.put(0x02000000, flash.memory());
    return attach(6, Attachment.Kind.STATIC, flash.memory(), 2, flash);
  }

  public ChipRig withExampleAreas() {
    for (int select = 0; select < EXAMPLE_AREAS.length; select++) {
      int[] area = EXAMPLE_AREAS[select];
      configure(select, area[0], area[1], area[2]);
    }
    write8(CSER, 0x3F);
    return this;
  }

  /** The PLL at x2, with CLKP at half of it. */
  public ChipRig atFullSpeed() {
    write8(0x484, 0x14);
    write8(0x486, 0x01);
    awaitPllLock();
    write8(0x484, 0x16);
    return this;
  }

  /** Lets 256 cycles of the crystal pass without running the CPU. */
  public void awaitPllLock() {
    machine.scheduler().advanceTo(machine.scheduler().now() + 256 * 840);
  }

  public void configure(int select, int start, int configuration, int waits) {
    bus.write(0x640 + 4 * select, 4, start << 16 | configuration);
    bus.write(0x660 + 2 * select, 2, waits);
  }

  /** Disables a chip select, sets it and enables it again. */
  public void enable(int select, int start, int configuration, int waits) {
    write8(CSER, read8(CSER) & ~(1 << select));
    configure(select, start, configuration, waits);
    write8(CSER, read8(CSER) | 1 << select);
  }

  public Assembler.Program load(int address, String source) {
    Assembler.Program assembled = Assembler.assemble(address, source);
    load(address, assembled.bytes());
    return assembled;
  }

  public void load(int address, byte[] bytes) {
    Map.Entry<Integer, Memory> holder = memories.floorEntry(address);
    holder.getValue().writeBytes(address - holder.getKey(), bytes);
  }

  /**
   * Points the CPU at this code, which ends in a loop on itself, with a stack and a vector table.
   */
  public ChipRig program(String source) {
    program = load(codeAddress, source + "; end: bra end");
    machine.cpu().set(Reg.PC, codeAddress);
    machine.cpu().set(Reg.SP, stackTop);
    machine.cpu().set(Reg.TBR, vectorTable);
    return this;
  }

  public void setVector(int number, int handler) {
    load(vectorTable + 0x3FC - 4 * number, ByteBuffer.allocate(4).putInt(handler).array());
  }

  public int address(String label) {
    return program.address(label);
  }

  /** Runs a program until it hangs or exits. */
  public ChipRig run(String source) {
    program(source).finish();
    return this;
  }

  public Stop finish() {
    return machine.run(Long.MAX_VALUE, machine.cpu().instructions + 100_000);
  }

  /** Returns the cycles that they took. */
  public long step(int instructions) {
    long before = machine.cpu().cycles;
    machine.run(Long.MAX_VALUE, machine.cpu().instructions + instructions);
    return machine.cpu().cycles - before;
  }

  /** Runs for so many instructions or ticks, whichever is over first. */
  public Stop step(int instructions, long ticks) {
    return machine.run(
        machine.scheduler().now() + ticks, machine.cpu().instructions + instructions);
  }

  public Stop passTicks(long ticks) {
    return machine.run(machine.scheduler().now() + ticks, Long.MAX_VALUE);
  }

  /** Runs the CPU too. */
  public Stop run(long cycles) {
    long ticks = cycles * machine.cpuClock().period();
    return machine.run(machine.scheduler().now() + ticks, Long.MAX_VALUE);
  }

  /** Lets time pass for the devices alone. */
  public void pass(long cycles) {
    Scheduler scheduler = machine.scheduler();
    scheduler.advanceTo(scheduler.now() + cycles * backplane.peripheralClock().period());
  }

  public void passMicros(long micros) {
    advance(machine.scheduler().toTicks(1000 * micros));
  }

  public void passCycles(long busCycles) {
    advance(busCycles * backplane.busClock().period());
  }

  /** Fails if it takes over a second of board time. */
  public void await(BooleanSupplier condition) {
    Scheduler time = machine.scheduler();
    long deadline = time.now() + time.ticksPerSecond();
    for (advance(0); !condition.getAsBoolean(); advance(time.nextEventTime() - time.now())) {
      assertThat(time.nextEventTime()).as("the time of the next event").isLessThan(deadline);
    }
  }

  public int read8(int address) {
    return bus.read(address, 1);
  }

  public void write8(int address, int... values) {
    for (int value : values) {
      bus.write(address, 1, value);
    }
  }

  public int read16(int address) {
    return bus.read(address, 2);
  }

  public int read32(int address) {
    return bus.read(address, 4);
  }

  public void write16(int address, int value) {
    bus.write(address, 2, value);
  }

  public void write32(int address, int value) {
    bus.write(address, 4, value);
  }

  public int read(int address, int size) {
    return bus.read(address, size);
  }

  public void write(int address, int size, int value) {
    bus.write(address, size, value & Lanes.mask(size));
  }

  public Pins pins() {
    return backplane.connectors().pins();
  }

  public Pin pin(String name) {
    return pins().named(name);
  }

  public I2cBus i2c() {
    return backplane.find(I2cBus.class);
  }

  public int register(int number) {
    return machine.cpu().get(number);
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

  public boolean interrupt(int number) {
    return backplane.externalInterrupt(number).isHigh();
  }

  /** Each warning so far, as the rule's name and the detail. */
  public List<String> warnings() {
    return machine.rules().violations().stream()
        .map(found -> found.rule().id() + ": " + found.detail())
        .toList();
  }

  /** Code that allows interrupts and then follows the manual's standby sequence. */
  public static String standby(int control) {
    return "stilm 31; orccr 0x10;"
        + store8(STCR, control)
        + "ldub @r12,r0; ldub @r12,r0; nop; nop; nop; nop; nop";
  }

  /** Code that stores a byte, using R0 and R12. */
  public static String store8(int address, int value) {
    return "ldi:32 " + address + ",r12; ldi:8 " + value + ",r0; stb r0,@r12;";
  }

  private Memory newMemory(String name, int address, int bytes) {
    Memory memory = bus.newMemory(name, bytes);
    memories.put(address, memory);
    return memory;
  }

  private ChipRig attach(
      int chipSelect, Attachment.Kind kind, Memory memory, int width, ChipSelectPart part) {
    backplane
        .find(MemoryInterface.class)
        .attach(chipSelect, new Attachment(kind, memory.size(), width, part));
    return this;
  }

  /** Lets time pass for the devices alone, and delivers the input that waits for them. */
  private void advance(long ticks) {
    Scheduler time = machine.scheduler();
    long end = time.now() + ticks;
    do {
      time.advanceTo(Math.min(end, time.nextEventTime()));
      while (machine.ports().deliverOne(time.now())) {}
    } while (time.now() < end);
  }
}
