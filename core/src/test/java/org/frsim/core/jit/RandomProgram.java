package org.frsim.core.jit;

import java.util.Random;

/**
 * Random code that keeps running: loops, calls, computed jumps and every kind of instruction, with
 * accesses to data, to a device and to the code itself. It also acts as a kernel does: it masks
 * interrupts, changes stacks and switches tasks.
 */
final class RandomProgram {
  static final int DATA = 0x10000;
  static final int DEVICE = 0x50000;

  /** Its handler, {@code switch}, changes between two tasks that both run the program. */
  static final int SWITCH_VECTOR = 63;

  /** Holds the system stack pointer of the task that is not running. */
  private static final int OTHER_TASK = 0x18000;

  private static final int LABELS = 24;
  private static final int FUNCTIONS = 4;
  private static final String[] CONDITIONS =
      "ra no eq ne c nc n p v nv lt ge le gt ls hi".split(" ", -1);

  private final Random random;
  private final StringBuilder source = new StringBuilder();

  private RandomProgram(Random random) {
    this.random = random;
  }

  /** R12 points at data and R11 at the device; the code has a handler called {@code handler}. */
  static String generate(Random random) {
    return new RandomProgram(random).write();
  }

  private String write() {
    line("ldi:32 0x1C000,r0; mov r0,usp");
    // The second task's stack, as the switch expects it.
    line("mov r15,r1; ldi:32 0x1A000,r15; mov ps,r0; st r0,@-r15; ldi:32 l1,r0; st r0,@-r15");
    line("addsp -52; ldi:32 0x1B000,r0; st r0,@-r15");
    line("ldi:32 " + OTHER_TASK + ",r0; st r15,@r0; mov r1,r15");
    for (int label = 0; label < LABELS; label++) {
      line("l" + label + ": nop");
      for (int i = random.nextInt(random.nextInt(8) == 0 ? 14 : 5); i > 0; i--) {
        statement();
      }
      sometimes(3, this::changeMode);
      transfer(label);
    }
    line("ldi:32 l0,r0; jmp @r0");
    for (int function = 0; function < FUNCTIONS; function++) {
      line("f" + function + ": enter 16");
      statement();
      line("b" + pick(CONDITIONS) + " e" + function);
      statement();
      line("e" + function + ": " + (random.nextBoolean() ? "leave; ret" : "ret:d; leave"));
    }
    line("handler: st r0,@-r15; ld @r11,r0; addn r0,r10; ld @r15+,r0; reti");
    line(
        "switch: andccr 0xef; stm0 (r0,r1,r2,r3,r4,r5,r6,r7); stm1 (r8,r9,r13,r14); st rp,@-r15; st usp,@-r15");
    line("ldi:32 " + OTHER_TASK + ",r0; ld @r0,r1; st r15,@r0; mov r1,r15");
    line("ld @r15+,usp; ld @r15+,rp; ldm1 (r8,r9,r13,r14); ldm0 (r0,r1,r2,r3,r4,r5,r6,r7); reti");
    return source.toString();
  }

  private void transfer(int label) {
    int near = Math.min(LABELS - 1, label + random.nextInt(2));
    switch (random.nextInt(8)) {
      case 0 -> line("call f" + random.nextInt(FUNCTIONS));
      case 1 -> line("ldi:32 f" + random.nextInt(FUNCTIONS) + ",r1; call:d @r1; " + slot());
      case 2 ->
          line(
              "ldi:32 "
                  + label()
                  + ",r1; b"
                  + pick(CONDITIONS)
                  + " c"
                  + label
                  + "; ldi:32 "
                  + label()
                  + ",r1; c"
                  + label
                  + ": jmp:d @r1; "
                  + slot());
      case 3, 4 ->
          line(
              "b"
                  + pick(CONDITIONS)
                  + ":d "
                  + (near > label ? "l" + near : "s" + label)
                  + "; "
                  + slot()
                  + "; s"
                  + label
                  + ": nop");
      case 5 ->
          line(
              "ldi:8 "
                  + (1 + random.nextInt(40))
                  + ",r9; s"
                  + label
                  + ": "
                  + slot()
                  + "; "
                  + slot()
                  + "; add2 -1,r9; bgt s"
                  + label);
      default ->
          line("b" + pick(CONDITIONS) + " s" + label + "; " + slot() + "; s" + label + ": nop");
    }
  }

  /** What kernels do. It may leave the other stack selected, so it is not for inside a function. */
  private void changeMode() {
    String label = "m" + source.length();
    line(
        switch (random.nextInt(10)) {
          case 0 -> "mov ps,r9; " + modeSlot() + "; " + slot() + "; mov r9,ps";
          case 1 -> "st ps,@-r15; andccr 0xef; " + slot() + "; ld @r15+,ps";
          case 2 ->
              "mov ps,r9; ldi:8 0x3f,r13; and "
                  + register()
                  + ",r13; eor r13,r9; mov r9,ps; orccr 16";
          case 3 ->
              "b"
                  + pick(CONDITIONS)
                  + ":d "
                  + label
                  + "; "
                  + modeSlot()
                  + "; "
                  + slot()
                  + "; "
                  + label
                  + ": nop";
          case 4 ->
              "mov ps,r9; ldi:32 "
                  + label
                  + ",r1; "
                  + modeSlot()
                  + "; jmp:d @r1; mov r9,ps; "
                  + label
                  + ": nop";
          case 5 ->
              pick(
                      "mov usp,r9; mov r9,usp",
                      "mov ssp,r9; mov r9,ssp",
                      "st usp,@-r15; ld @r15+,r9",
                      "st ssp,@-r15; ld @r15+,r9")
                  + "; addn r9,r10";
          case 6 -> "int " + SWITCH_VECTOR;
          case 7 ->
              "stm0 (r1,r2,r3); mov ps,r9; "
                  + pick("orccr 0x20", "andccr 0xdf")
                  + "; stm0 (r4,r5,r6); ldm0 (r0,r2,r7); mov r9,ps; ldm0 (r1,r3,r4)";
          default -> modeSlot() + "; " + modeSlot();
        });
  }

  private String modeSlot() {
    return pick(
        "orccr 0x20",
        "andccr 0xdf",
        "orccr 0x10",
        "orccr 0x31",
        "andccr 0xce",
        "stilm 31",
        "stilm 25",
        "stilm 3");
  }

  private void statement() {
    switch (random.nextInt(28)) {
      case 0 ->
          line(
              "ldi:32 "
                  + pick("0", "-1", "0x80000000", "0x7fffffff", "" + random.nextInt())
                  + ","
                  + register());
      case 1 -> line(pick("mul", "mulu", "mulh", "muluh") + " " + register() + "," + register());
      case 2 -> divide();
      case 3 -> line("stm0 (r1,r2,r5); " + slot() + "; ldm0 (r0,r3,r7)");
      case 4 ->
          line(
              pick("and", "andh", "orb", "or", "eorh", "eorb")
                  + " "
                  + register()
                  + ",@"
                  + pointer());
      case 5 ->
          line(
              pick("bandl", "bandh", "borl", "borh", "beorl", "beorh", "btstl", "btsth")
                  + " "
                  + random.nextInt(16)
                  + ",@"
                  + pointer());
      case 6 -> line("xchb @" + pointer() + "," + register());
      case 7 ->
          line(
              "mov "
                  + pointer()
                  + ",r13; "
                  + pick(
                      "dmov @8,@r13+",
                      "dmovh @r13+,@6",
                      "dmovb @9,@r13+",
                      "dmov @4,@-r15; dmov @r15+,@8"));
      case 8 ->
          line(
              pick(
                  "mov ps," + register(),
                  "andccr " + (0xF0 | random.nextInt(16)),
                  "orccr " + random.nextInt(16),
                  "andccr 0xef; " + slot() + "; orccr 16",
                  "int 16"));
      case 9 ->
          line(
              "ldi:8 0x3f,r13; and "
                  + register()
                  + ",r13; "
                  + pick("ld", "lduh", "ldub")
                  + " @(r13,r12),"
                  + register());
      case 10 ->
          line(
              "ldi:8 0x3f,r13; and "
                  + register()
                  + ",r13; "
                  + pick("st", "sth", "stb")
                  + " "
                  + register()
                  + ",@(r13,r12)");
      case 11 -> sometimes(6, this::rewriteCode);
      case 12 -> sometimes(3, this::accessEitherPlace);
      case 13 ->
          line(
              "addsp -8; st "
                  + register()
                  + ",@(r15,4); "
                  + slot()
                  + "; st "
                  + register()
                  + ",@r15; ld @(r15,4),"
                  + register()
                  + "; addsp 8");
      case 14 ->
          line(
              "mov r15,r13; addn 9,r13; ld @(r15,8),r0; st r1,@(r15,8); stb r0,@r13; ld @(r15,8),r3");
      case 15, 16 -> accessThroughSums();
      case 17, 18 -> shuffle();
      default -> line(slot());
    }
  }

  /** As GCC reaches fields and locals: through a copy of a pointer with a constant added. */
  private void accessThroughSums() {
    String copy = register();
    int offset = random.nextBoolean() ? 4 * random.nextInt(12) : random.nextInt(48);
    line(
        "enter 64; ldi:8 "
            + offset
            + ","
            + copy
            + "; addn "
            + pick("r15", "r15", "r12")
            + ","
            + copy);
    line(pick("addn2 -1,r15", "addn2 -2,r15", "addsp -4", "st r0,@-r15", "stm0 (r2,r3)"));
    line(pick("st", "st", "sth", "stb") + " " + register() + ",@" + copy);
    line(pick("nop", "st r1,@(r14,-8)", "xchb @" + copy + ",r9", "ldi:8 8,r13; st r2,@(r13,r15)"));
    line(
        pick("ld", "ld", "ldub") + " @" + copy + "," + register() + "; ld @(r14,-8)," + register());
    line("leave");
  }

  /**
   * Copies and constant additions, which may leave registers counting from each other in a ring.
   */
  private void shuffle() {
    for (int i = 2 + random.nextInt(6); i > 0; i--) {
      String register = "r" + random.nextInt(4);
      line(
          pick("mov r" + random.nextInt(4), "mov r" + random.nextInt(4), "addn 3", "add 1")
              + ","
              + register);
    }
  }

  private void divide() {
    String divisor = register();
    line(pick("div0s ", "div0u ", "div1 ") + divisor);
    line(("div1 " + divisor + ";").repeat(random.nextBoolean() ? 32 : random.nextInt(4)));
    line(pick("nop", "div2 " + divisor + "; div3; div4s"));
  }

  /** Stores a new constant into an instruction just ahead. */
  private void rewriteCode() {
    String target = "w" + source.length();
    line(
        "ldi:32 "
            + target
            + ",r13; addn 5,r13; stb "
            + register()
            + ",@r13; "
            + slot()
            + "; "
            + target
            + ": ldi:32 0,"
            + register());
  }

  /** An access that reaches RAM nearly always, and now and then the device. */
  private void accessEitherPlace() {
    String target = "a" + source.length();
    line(
        "ldi:8 0x1f,r13; and "
            + register()
            + ",r13; bne:d "
            + target
            + "; mov r12,r13; mov r11,r13");
    line(
        target
            + ": ld @r12,r0; addn 1,r0; st r0,@r12; "
            + pick("ld @r13,r1", "st r1,@r13", "orb r2,@r13"));
  }

  private String slot() {
    return switch (random.nextInt(10)) {
      case 0, 1, 2 ->
          pick(
                  "add", "addc", "addn", "sub", "subc", "subn", "cmp", "and", "or", "eor", "lsl",
                  "lsr", "asr", "mov")
              + " "
              + register()
              + ","
              + register();
      case 3, 4 ->
          pick("add", "addn", "cmp", "lsl", "lsl2", "lsr", "lsr2", "asr", "asr2", "ldi:8")
              + " "
              + random.nextInt(16)
              + ","
              + register();
      case 5 ->
          pick(
                  "extsb ",
                  "extub ",
                  "extsh ",
                  "extuh ",
                  "add2 -3,",
                  "cmp2 -1,",
                  "addn2 -16,",
                  "div1 ")
              + register();
      case 6 ->
          pick(
              "mov mdl," + register(),
              "mov mdh," + register(),
              "mov " + register() + ",mdl",
              "mov rp," + register());
      case 7 -> pick("ld", "lduh", "ldub") + " @" + pointer() + "," + register();
      case 8 -> pick("st", "sth", "stb") + " " + register() + ",@" + pointer();
      default -> pick("ld @(r15,4)," + register(), "dmov r13,@4");
    };
  }

  private void sometimes(int oneIn, Runnable action) {
    if (random.nextInt(oneIn) == 0) {
      action.run();
    }
  }

  private String label() {
    return "l" + random.nextInt(LABELS);
  }

  private String pointer() {
    return random.nextInt(12) == 0 ? "r11" : "r12";
  }

  private String register() {
    return "r" + random.nextInt(9);
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private void line(String text) {
    source.append(text).append('\n');
  }
}
