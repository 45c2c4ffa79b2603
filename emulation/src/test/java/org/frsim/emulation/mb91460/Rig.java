package org.frsim.emulation.mb91460;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;
import org.frsim.core.rules.Rule;
import org.frsim.core.time.Scheduler;
import org.frsim.devices.gpio.Pins;
import org.frsim.emulation.board.BoardFiles;
import org.frsim.emulation.board.ChipBoard;

/** A board just after power-on, with helpers for its registers, ports and time. */
final class Rig {
  static final int ENTRY = 0xF4000;

  final ChipBoard board;
  final Machine machine;

  Rig() {
    this("extends: mb91f467d");
  }

  Rig(String boardFile) {
    this(boardFile, EngineKind.INTERPRETER, false);
  }

  Rig(String boardFile, EngineKind engine, boolean accurateTiming) {
    board = new ChipBoard(BoardFiles.fromSnapshot(boardFile), engine, accurateTiming);
    machine = board.machine();
    machine.reset(Reset.PIN);
  }

  /** Code that stores a byte, using R0 and R12. */
  static String store(int address, int value) {
    return "ldi:20 " + address + ",r12; ldi:8 " + value + ",r0; stb r0,@r12;";
  }

  Assembler.Program load(int address, String source) {
    Assembler.Program program = Assembler.assemble(address, source);
    board.load(address, program.bytes());
    return program;
  }

  void loadWord(int address, int value) {
    board.load(address, ByteBuffer.allocate(4).putInt(value).array());
  }

  /** Puts the CPU at a program that ends in a loop on itself, without the boot ROM. */
  Assembler.Program start(String source) {
    machine.cpu().set(Reg.PC, ENTRY);
    machine.cpu().set(Reg.SP, 0x30000);
    return load(ENTRY, source + "; end: bra end");
  }

  void runMicros(long micros) {
    Scheduler scheduler = machine.scheduler();
    machine.run(scheduler.now() + scheduler.toTicks(1000 * micros), Long.MAX_VALUE);
  }

  /** Lets cycles of CLKP pass for the devices alone. */
  void pass(long cycles) {
    Scheduler scheduler = machine.scheduler();
    scheduler.advanceTo(scheduler.now() + cycles * board.backplane().peripheralClock().period());
  }

  int read(int address) {
    return machine.bus().read(address, 1);
  }

  int readHalf(int address) {
    return machine.bus().read(address, 2);
  }

  void write(int address, int... values) {
    for (int value : values) {
      machine.bus().write(address, 1, value);
    }
  }

  void writeHalf(int address, int value) {
    machine.bus().write(address, 2, value);
  }

  boolean requests(int vector) {
    return board.backplane().interrupt(vector).isHigh();
  }

  Pins pins() {
    return Objects.requireNonNull(board.pins());
  }

  void drive(String pin, boolean high) {
    pins().drive(Objects.requireNonNull(pins().named(pin)), high);
  }

  void deliver(String port, int... values) {
    byte[] message = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      message[i] = (byte) values[i];
    }
    machine.ports().input(port).deliver(message);
  }

  /** Collects every byte that leaves on a port from now on. */
  List<Integer> listen(String port) {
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

  List<String> broken() {
    return machine.rules().counts().keySet().stream().map(Rule::id).toList();
  }
}
