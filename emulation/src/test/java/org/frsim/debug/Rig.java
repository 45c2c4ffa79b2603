package org.frsim.debug;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.cpu.InterruptController;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.Register;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Assembler;
import org.frsim.core.port.InputPort;
import org.frsim.core.port.OutputPort;
import org.frsim.core.time.Event;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.images.Program;

/** A small board: RAM, a timer interrupt, a DMA write, an input that is stored, and an output. */
public final class Rig implements InterruptController {
  public static final int CODE = 0x1000;
  public static final int COUNTER = 0x8000;
  public static final int TICKS = 0x8004;
  public static final int LAST_INPUT = 0x8008;
  public static final int DMA_TARGET = 0x800C;
  public static final int STACK = 0x20000;
  public static final int DMA_TICK = 5000;
  public static final int VECTOR = 24;

  private static final int TIMER_PERIOD = 97;

  /** Counts for ever, two calls deep, mixing in the last input and sending each count. */
  public static final String COUNTING =
      """
      ldi:32 0x20000,r15; stilm 31; orccr 0x10
      again: call outer
      sent: ldi:32 0x200000,r1; stb r4,@r1; bra again
      outer: st r8,@-r15; st rp,@-r15; enter 12; call:d inner; ldi:8 1,r4
      back: leave; ld @r15+,rp; ret:d; ld @r15+,r8
      inner: ldi:20 0x8000,r1; ld @r1,r2; add r2,r4
      store: st r4,@r1
      stored: addn 8,r1; ld @r1,r2; add r2,r9; mul r9,r4; ret
      handler: st r0,@-r15; st r1,@-r15; ldi:20 0x8004,r0; ld @r0,r1; add 1,r1
      tick: st r1,@r0; ld @r15+,r1; ld @r15+,r0; reti
      """;

  public final Machine machine;
  public final Assembler.Program code;
  public final InputPort input;
  public final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final Event timer;
  private boolean requesting;

  public Rig(EngineKind engine) {
    machine = new Machine(1_000_000, 1, engine);
    code = Assembler.assemble(CODE, COUNTING);
    Memory ram = machine.bus().newMemory("ram", 1 << 20);
    ram.writeBytes(CODE, code.bytes());
    ram.write(Cpu.RESET_TBR + 0x3FC - 4 * VECTOR, 4, code.address("handler"));

    DeviceContext device = machine.newDevice("port", "none");
    RegisterSpace space = new RegisterSpace(machine.rules(), 0x200000, 0x400, "none");
    OutputPort out = device.output("out");
    out.connect(output::writeBytes);
    Register data = device.registers(space, 0).byteWide("DATA", 0);
    data.onWrite(() -> out.send(new byte[] {(byte) data.get()}));
    Register status = device.registers(space, 0).half("STATUS", 2).resetTo(0x0152);
    status.field("LEVEL", 4, 4);
    status.afterRead(() -> status.set(0));
    input =
        device.input("in", message -> machine.bus().write(LAST_INPUT, 4, Arrays.hashCode(message)));
    timer = device.event("timer", this::underflow).background();
    device.event("dma", () -> machine.bus().write(DMA_TARGET, 4, 0xD1A)).atTick(DMA_TICK);
    device.state(state -> requesting = state.bool("requesting", requesting));

    machine.bus().map(List.of(Window.ram(0, 1 << 20, ram), Window.device(0x200000, 0x400, space)));
    machine.setInterruptController(this);
    machine.setBoot(() -> CODE);
    machine.reset(Reset.PIN);
    timer.atTick(TIMER_PERIOD);
  }

  public Emulation emulation() {
    return new Emulation(List.of(EmulatedBoard.ofMachine("rig", machine, Program.NONE)));
  }

  public Debugger debugger() {
    return emulation().debugger();
  }

  public int at(String label) {
    return code.address(label);
  }

  public int word(int address) {
    return machine.bus().peek(address, 4);
  }

  @Override
  public int level() {
    return requesting ? 20 : NO_REQUEST;
  }

  @Override
  public int vector() {
    return VECTOR;
  }

  @Override
  public void accepted(int vector) {
    requesting = false;
  }

  @Override
  public boolean couldRequestBelow(int level) {
    return true;
  }

  private void underflow() {
    requesting = true;
    timer.atTick(machine.scheduler().now() + TIMER_PERIOD);
    machine.endSlice();
  }
}
