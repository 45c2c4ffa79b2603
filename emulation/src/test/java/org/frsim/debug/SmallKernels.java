package org.frsim.debug;

import java.nio.ByteBuffer;
import java.util.List;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Memory;
import org.frsim.core.bus.Window;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Assembler;
import org.frsim.debug.code.VectorTable;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Emulation;
import org.frsim.images.Image;
import org.frsim.images.Program;

/** Kernels that switch between three tasks in the three ways that FR kernels do. */
public final class SmallKernels {
  public static final int TRAP = 64;

  /** Where the stack pointers of the three tasks are kept, and the offset of the running one. */
  private static final String PICK_NEXT =
      """
      pick: ldi:20 0x9010,r1; ld @r1,r13; ldi:20 0x9000,r2; st r4,@(r13,r2)
        add 4,r13; cmp 12,r13; bne picked; ldi:8 0,r13
      picked: st r13,@r1; ld @(r13,r2),r4; ret
      """;

  private static final String TASKS =
      """
      alpha: st rp,@-r15; enter 8
      alphaLoop: call work; bra alphaLoop
      beta: st r8,@-r15; st rp,@-r15
      betaLoop: call deeper; bra betaLoop
      deeper: st rp,@-r15; addsp -8; call work; addsp 8; ld @r15+,rp; ret
      work: st rp,@-r15; int 64
      resumed: ld @r15+,rp; ret
      """;

  private static final String ON_USER_STACK = "ldi:20 0x8000,r0; mov r0,usp; orccr 0x20;";

  /** A trap handler saves all on the task's own stack, which is the system stack. */
  public static final SmallKernels SYSTEM_STACK =
      new SmallKernels(
          "ldi:20 0x8000,r15;",
          """
          handler: st rp,@-r15; stm0 (r1,r2,r4); stm1 (r8,r13,r14); mov r15,r4; call pick; mov r4,r15
            ldm1 (r8,r13,r14); ldm0 (r1,r2,r4); ld @r15+,rp; reti
          """,
          9,
          7,
          8,
          0x1F0000);

  /** The handler moves its frame, and the PC and PS, to the user stack, as FreeRTOS's does. */
  public static final SmallKernels USER_STACK =
      new SmallKernels(
          "ldi:20 0x5000,r15;" + ON_USER_STACK,
          """
          handler: orccr 0x20; st rp,@-r15; stm0 (r0,r1,r2,r4); stm1 (r8,r13,r14)
            andccr 0xdf; ld @r15+,r0; orccr 0x20; st r0,@-r15
            andccr 0xdf; ld @r15+,r0; orccr 0x20; st r0,@-r15
            mov r15,r4; andccr 0xdf; call pick; orccr 0x20; mov r4,r15
            ld @r15+,r0; andccr 0xdf; st r0,@-r15; orccr 0x20
            ld @r15+,r0; andccr 0xdf; st r0,@-r15; orccr 0x20
            ldm1 (r8,r13,r14); ldm0 (r0,r1,r2,r4); ld @r15+,rp; andccr 0xdf; reti
          """,
          10,
          1,
          0,
          0x1F0020);

  /**
   * A stub jumps to a shared handler, which keeps the PC and PS in registers and calls a function
   * that switches stacks, as eCos's does.
   */
  public static final SmallKernels SWITCHING_FUNCTION =
      new SmallKernels(
          "ldi:20 0x5000,r15;" + ON_USER_STACK,
          """
          handler: st r0,@-r15; ldi:32 table,r0; ld @r0,r0; jmp:d @r0; ldi:8 64,r0
          shared: orccr 0x20; st rp,@-r15; stm1 (r8,r9,r10,r13); stm0 (r1,r2,r4)
            andccr 0xdf; ld @r15+,r8; ld @r15+,r9; ld @r15+,r10; orccr 0x20; st r8,@-r15
            call switch
            andccr 0xdf; st r10,@-r15; st r9,@-r15; orccr 0x20
            ldm0 (r0,r1,r2,r4); ldm1 (r8,r9,r10,r13); ld @r15+,rp; andccr 0xdf; reti
          switch: st rp,@-r15; st ps,@-r15; stm1 (r8,r9,r10,r14); mov r15,r4; call pick; mov r4,r15
            ldm1 (r8,r9,r10,r14); ld @r15+,ps; ld @r15+,rp; ret
          """,
          6,
          5,
          4,
          0x1F0020);

  public static final List<SmallKernels> ALL =
      List.of(SYSTEM_STACK, USER_STACK, SWITCHING_FUNCTION);

  private static final int ORIGIN = 0x1000;
  private static final List<String> FUNCTIONS =
      List.of("main", "alpha", "beta", "deeper", "work", "pick", "handler", "shared", "switch");

  private final String source;
  private final int contextWords;
  private final int pcWord;
  private final int psWord;
  private final int ps;

  private SmallKernels(
      String start, String kernel, int contextWords, int pcWord, int psWord, int ps) {
    source =
        "main: " + start + "\nmainLoop: call work; bra mainLoop\n" + TASKS + PICK_NEXT + kernel;
    this.contextWords = contextWords;
    this.pcWord = pcWord;
    this.psWord = psWord;
    this.ps = ps;
  }

  /** A kernel on a machine that stands at its first instruction. */
  public final class Running {
    public final Machine machine;
    public final Program program;
    private final Assembler.Program code;

    private Running(EngineKind engine) {
      String table = source.contains("shared:") ? ".word shared" : ".word 0";
      int length = Assembler.assemble(ORIGIN, source + "table: nop").address("table");
      code =
          Assembler.assemble(
              ORIGIN, source + (length % 4 == 0 ? "" : ".half 0;") + "table: " + table);
      byte[] vectors = new byte[VectorTable.BYTES];
      ByteBuffer.wrap(vectors).putInt(0x3FC, ORIGIN).putInt(0x3FC - 4 * TRAP, at("handler"));
      program =
          new Program(
              List.of(
                  Image.raw("code", code.bytes(), ORIGIN),
                  Image.raw("vectors", vectors, Cpu.RESET_TBR)));

      machine = new Machine(1_000_000_000, 1, engine);
      Memory ram = machine.bus().newMemory("ram", 1 << 20);
      program.segments().forEach(segment -> ram.writeBytes(segment.address(), segment.bytes()));
      for (int task = 1; task <= 2; task++) {
        int sp = 0x8000 - 0x800 * task - 4 * contextWords;
        ram.write(sp + 4 * pcWord, 4, at(task == 1 ? "alpha" : "beta"));
        ram.write(sp + 4 * psWord, 4, ps);
        ram.write(0x9000 + 4 * task, 4, sp);
      }
      machine.bus().map(List.of(Window.ram(0, 1 << 20, ram)));
      machine.setBoot(() -> ORIGIN);
      machine.reset(Reset.PIN);
    }

    public Debugger debugger() {
      return new Emulation(List.of(EmulatedBoard.ofMachine("board", machine, program))).debugger();
    }

    public int at(String label) {
      return code.address(label);
    }

    /** The name that the search for functions gives the label. */
    public String found(String label) {
      return String.format("sub_%08x", at(label));
    }

    /** The source's name for the function at the address. */
    public String functionAt(int address) {
      return FUNCTIONS.stream()
          .filter(name -> source.contains(name + ":") && at(name) <= address)
          .reduce((earlier, later) -> later)
          .orElseThrow();
    }

    public void run(long instructions) {
      machine.run(Long.MAX_VALUE, machine.cpu().instructions + instructions);
    }
  }

  public Running start(EngineKind engine) {
    return new Running(engine);
  }
}
