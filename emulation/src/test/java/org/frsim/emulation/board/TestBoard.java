package org.frsim.emulation.board;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.bus.Bus;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;
import org.frsim.core.rules.Rule;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.gpio.Pins;

/** A board built from a board file, with helpers for its programs, registers, ports and time. */
public final class TestBoard {
  public static final int ROM = 0xC0000;
  public static final int RAM = 0x100000;
  public static final int DRAM = 0x40000;
  public static final int STCR = 0x481;
  public static final int MB91460_ENTRY = 0xF4000;
  public static final int CSER = 0x680;

  /** ASR, ACR and AWR for CS0 to CS5, as MB91403 manual 1.6.1 sets them. */
  private static final int[][] EXAMPLE_AREAS = {
    {0x000C, 0x2940, 0x0148},
    {0x0010, 0x0920, 0x0148},
    {0x010F, 0x0020, 0x2048},
    {0x0110, 0x2820, 0x1048},
    {0x0114, 0x0820, 0x2058},
    {0x0115, 0x0820, 0x2048}
  };

  public final ChipBoard board;
  public final Machine machine;
  public final Bus bus;
  private Assembler.Program program;

  /** An MB91403 board, with vectors and an idle loop in its ROM. */
  public TestBoard(BoardSpec spec, EngineKind engine, boolean accurate) {
    this(new ChipBoard(spec, engine, accurate));
    board.load(0xFFFF8, new byte[] {2, 0, 0, 0});
    setVector(0, ROM);
    program = load(ROM, "idle: nop; bra idle");
    machine.reset(Reset.PIN);
  }

  private TestBoard(ChipBoard board) {
    this.board = board;
    machine = board.machine();
    bus = machine.bus();
  }

  /** Any board just after power-on, with nothing loaded. The text may name no other file. */
  public static TestBoard blank(String yaml) {
    return blank(yaml, EngineKind.INTERPRETER, false);
  }

  public static TestBoard blank(String yaml, EngineKind engine, boolean accurate) {
    TestBoard test = new TestBoard(new ChipBoard(BoardFiles.fromSnapshot(yaml), engine, accurate));
    test.machine.reset(Reset.PIN);
    return test;
  }

  /** Just out of reset, so CS0 covers everything. */
  public static TestBoard atReset() {
    return new TestBoard(BoardFiles.open("mb91403"), EngineKind.INTERPRETER, false);
  }

  /** From the text of a board file that names no other file. */
  public static TestBoard of(String yaml) {
    return new TestBoard(BoardFiles.fromSnapshot(yaml), EngineKind.INTERPRETER, false);
  }

  /** With the manual's chip select settings. */
  public static TestBoard setUp() {
    return atReset().withExampleAreas();
  }

  public TestBoard withExampleAreas() {
    for (int select = 0; select < EXAMPLE_AREAS.length; select++) {
      int[] area = EXAMPLE_AREAS[select];
      configure(select, area[0], area[1], area[2]);
    }
    write8(CSER, 0x3F);
    return this;
  }

  /** The PLL at x2, with CLKP at half of it. */
  public TestBoard atFullSpeed() {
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
    board.load(address, assembled.bytes());
    return assembled;
  }

  /** Puts a program at the start of ROM, where the CPU then stands with its stack in D-RAM. */
  public TestBoard program(String source) {
    program = load(ROM, source + "; end: bra end");
    machine.cpu().set(Reg.PC, ROM);
    machine.cpu().set(Reg.SP, DRAM + 0x2000);
    return this;
  }

  public int address(String label) {
    return program.address(label);
  }

  public void setVector(int number, int handler) {
    board.load(0xFFFFC - 4 * number, ByteBuffer.allocate(4).putInt(handler).array());
  }

  /** Runs a program until it stops for good. */
  public TestBoard run(String source) {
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

  public int read8(int address) {
    return bus.read(address, 1);
  }

  public void write8(int address, int... values) {
    for (int value : values) {
      bus.write(address, 1, value);
    }
  }

  public int register(int number) {
    return machine.cpu().get(number);
  }

  public void loadWord(int address, int value) {
    board.load(address, ByteBuffer.allocate(4).putInt(value).array());
  }

  /** Puts an MB91460's CPU at a program that ends in a loop on itself, without the boot ROM. */
  public Assembler.Program start(String source) {
    machine.cpu().set(Reg.PC, MB91460_ENTRY);
    machine.cpu().set(Reg.SP, 0x30000);
    return load(MB91460_ENTRY, source + "; end: bra end");
  }

  public void runMicros(long micros) {
    Scheduler scheduler = machine.scheduler();
    machine.run(scheduler.now() + scheduler.toTicks(1000 * micros), Long.MAX_VALUE);
  }

  /** Lets cycles of CLKP pass for the devices alone. */
  public void pass(long cycles) {
    Scheduler scheduler = machine.scheduler();
    scheduler.advanceTo(scheduler.now() + cycles * board.backplane().peripheralClock().period());
  }

  public int readHalf(int address) {
    return machine.bus().read(address, 2);
  }

  public void writeHalf(int address, int value) {
    machine.bus().write(address, 2, value);
  }

  public boolean requests(int vector) {
    return board.backplane().interrupt(vector).isHigh();
  }

  public Pins pins() {
    return Objects.requireNonNull(board.pins());
  }

  public void drive(String pin, boolean high) {
    pins().drive(Objects.requireNonNull(pins().named(pin)), high);
  }

  public void deliver(String port, int... values) {
    byte[] message = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      message[i] = (byte) values[i];
    }
    machine.ports().input(port).deliver(message);
  }

  /** Collects every byte that leaves on a port from now on. */
  public List<Integer> listen(String port) {
    List<Integer> bytes = new ArrayList<>();
    machine
        .ports()
        .output(port)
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

  /** Code that stores a byte, using R0 and R12. */
  public static String store8(int address, int value) {
    return "ldi:32 " + address + ",r12; ldi:8 " + value + ",r0; stb r0,@r12;";
  }
}
