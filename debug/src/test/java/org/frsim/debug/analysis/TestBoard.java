package org.frsim.debug.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Signal;
import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;
import org.frsim.debug.tasks.Tasks;
import org.frsim.images.Program;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;

/** A CPU at one cycle a nanosecond, with RAM, one register that drives a pin, and some code. */
final class TestBoard {
  static final int PORT = 0x100000;
  private static final int ORIGIN = 0x1000;
  private static final int RAM_BYTES = 0x100000;

  final Machine machine;
  final Symbols symbols;
  final Register level;
  final Signal pin;
  final List<String> output = new ArrayList<>();

  /** The code ends with the label "end". Functions are named in address order. */
  TestBoard(EngineKind engine, String source, String... functions) {
    machine = new Machine(1_000_000_000, 1, engine);
    DeviceContext device = machine.newDevice("port", "test");
    RegisterSpace space = new RegisterSpace(machine.rules(), PORT, 1024, "test");
    pin = device.signal("pin");
    level = device.registers(space, 0).word("LEVEL", 0);
    level.onWrite(() -> pin.set(level.get() != 0));
    device.registers(space, 0).word("OTHER", 4);
    Memory ram = machine.bus().newMemory("ram", RAM_BYTES);
    machine.bus().map(List.of(Window.ram(0, RAM_BYTES, ram), Window.device(PORT, 1024, space)));

    Assembler.Program code = Assembler.assemble(ORIGIN, source);
    byte[] bytes = code.bytes();
    for (int i = 0; i < bytes.length; i++) {
      machine.bus().poke(ORIGIN + i, 1, bytes[i]);
    }
    List<Symbol> named = new ArrayList<>();
    for (int i = 0; i < functions.length; i++) {
      int start = code.address(functions[i]);
      int end = code.address(i + 1 < functions.length ? functions[i + 1] : "end");
      named.add(new Symbol(functions[i], start, end - start, Symbol.Kind.FUNCTION, true));
    }
    symbols = new Symbols(named);
    machine.cpu().set(Reg.PC, ORIGIN);
  }

  Tasks tasks() {
    return Tasks.of(machine, Program.NONE);
  }

  void setVector(int vector, String function) {
    machine
        .bus()
        .poke(
            Cpu.RESET_TBR + 0x3fc - 4 * vector, 4, symbols.named(function).orElseThrow().address());
  }

  /** Runs until the code loops on itself. */
  void run() {
    assertThat(machine.run(Long.MAX_VALUE, 10_000_000).reason()).isEqualTo(Stop.Reason.STUCK);
  }
}
