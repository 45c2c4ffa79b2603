package org.frsim.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.Exceptions;
import org.frsim.core.cpu.TrapHandler;
import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;

/** A CPU with 256 KiB of RAM from address 0 and a vector table in it. INT #10 exits with R4. */
public final class TestBoard {
  public static final int CODE = 0x1000;
  public static final int STACK = 0x20000;
  public static final int VECTORS = 0x3FC00;
  public static final int SIZE = 0x40000;

  public final Machine machine;
  public final Memory ram;
  public final Cpu cpu;
  private Assembler.Program program;

  public TestBoard(EngineKind engine) {
    machine = new Machine(1_000_000, 1, engine);
    ram = machine.bus().newMemory("ram", SIZE);
    machine.bus().map(List.of(Window.ram(0, SIZE, ram)));
    cpu = machine.cpu();
    cpu.set(Reg.PC, CODE);
    cpu.set(Reg.SP, STACK);
    cpu.set(Reg.TBR, VECTORS);
    machine.setTrapHandler(
        new TrapHandler() {
          @Override
          public boolean handle(int vector) {
            if (mayHandle(vector)) {
              machine.exit(cpu.get(4));
            }
            return mayHandle(vector);
          }

          @Override
          public boolean mayHandle(int vector) {
            return vector == 10;
          }
        });
  }

  /** Loads the code, followed by an exit. */
  public TestBoard load(String source) {
    program = Assembler.assemble(CODE, source + "; int 10");
    ram.writeBytes(CODE, program.bytes());
    return this;
  }

  public TestBoard vector(int number, String label) {
    ram.write(VECTORS + 0x3FC - 4 * number, 4, address(label));
    return this;
  }

  public Exceptions exceptions() {
    return machine.exceptions();
  }

  public int address(String label) {
    return program.address(label);
  }

  public Stop run() {
    return runTo(50_000_000);
  }

  public Stop runTo(long instructions) {
    return machine.run(Long.MAX_VALUE, instructions);
  }

  /** Runs code that must reach its exit. */
  public TestBoard finish() {
    assertThat(run().reason()).isEqualTo(Stop.Reason.EXITED);
    return this;
  }

  public List<String> brokenRules() {
    return machine.rules().violations().stream().map(violation -> violation.rule().id()).toList();
  }
}
