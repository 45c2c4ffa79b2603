package org.frsim.core.wait;

import java.util.Random;

/**
 * Writes an endless loop that moves counters, reads timers and tests what it computes from them.
 * Each test guards an increment of R10, so a branch that goes the wrong way once shows for good.
 * The interrupt handler adds what it interrupted to a checksum, and moves a counter near a limit.
 */
final class RandomWaitLoop {
  private static final String[] CONDITIONS = {
    "eq", "ne", "c", "nc", "n", "p", "v", "nv", "lt", "ge", "le", "gt", "ls", "hi"
  };
  private static final int[] LIMITS = {0, 0x100, 0x8000, 0x10000, 1 << 31, 0x12345};
  private static final int[] MASKS = {-1, 0xFFFF, 0xFFF, 0xFF00, 0x8000, ~0x3FF, 1 << 31, 0};

  private final Random random;
  private final StringBuilder source = new StringBuilder();
  private int labels;

  private RandomWaitLoop(Random random) {
    this.random = random;
  }

  static String generate(Random random) {
    return new RandomWaitLoop(random).write();
  }

  private String write() {
    line("ldi:32 %d,r8; ldi:32 %d,r9", nearLimit(), nearLimit());
    line("loop: nop");
    for (int i = 1 + random.nextInt(3); i > 0; i--) {
      if (random.nextInt(3) > 0) {
        count();
      }
      read();
      for (int j = random.nextInt(3); j > 0; j--) {
        compute();
      }
      test();
    }
    boolean far = source.indexOf("div1") >= 0;
    line(far ? "ldi:32 loop,r1; jmp @r1" : pick("bra loop", "bra:d loop; addn 1,r7"));
    line("get: enter 8; st r8,@(r14,-4); lduh @r12,r0; ld @(r14,-4),r1; ret:d; leave");
    line("handler: stm0 (r0,r1); ldi:32 %d,r1; ld @r1,r0", PollingBoard.VARIABLES + 32);
    line("add r7,r0; add r8,r0; add r10,r0; add r2,r0; st r0,@r1");
    line("ld @(r15,8),r0; add r0,r6; ld @(r15,12),r0; add r0,r6; ld @(r15,0),r0; add r0,r6");
    line("ldi:32 %d,r%d; ldm0 (r0,r1); reti", nearLimit(), 8 + random.nextInt(2));
    return source.toString();
  }

  private void count() {
    line(
        pick(
            "add 1,r8",
            "add2 -1,r8",
            "addn 3,r9",
            "addn2 -7,r9",
            "add 1,r8; extuh r8",
            "ldi:8 0,r1; add 5,r8; addc r1,r9",
            "ldi:8 2,r0; ldi:8 0,r1; sub r0,r8; subc r1,r9",
            "ld @(r14,0),r0; add 1,r0; st r0,@(r14,0)",
            "lduh @(r14,4),r0; add2 -1,r0; sth r0,@(r14,4)",
            "ldub @(r14,5),r0; add 1,r0; stb r0,@(r14,5)",
            "mov r8,r2; mov r9,r8; mov r2,r9",
            "add r8,r9"));
  }

  private void read() {
    line(
        pick(
            "mov r8,r0",
            "mov r8,r0",
            "mov r9,r0",
            "mov r2,r0",
            "ld @(r14,0),r0",
            "lduh @(r14,4),r0",
            "ldub @r11,r0",
            "lduh @r12,r0",
            "ld @r13,r0",
            "call get",
            "lduh @r12,r1; mov r3,r0; sub r1,r0; extuh r0; add r0,r4; mov r1,r3; mov r4,r0",
            "ld @r13,r1; mov r3,r0; mov r1,r3; sub r1,r0",
            "mov ps,r1; andccr 0xef; mov r8,r0; mov r1,ps"));
  }

  private void compute() {
    String operand = pick("r8", "r9", "r5", "r5", "r5");
    switch (random.nextInt(8)) {
      case 0 -> line("%s r0", pick("extuh", "extsh", "extub", "extsb"));
      case 1 ->
          line("%s %d,r0", pick("lsl", "lsr", "asr", "lsl2", "lsr2", "asr2"), random.nextInt(16));
      case 2 -> line("lsl2 0,r0; %s 0,r0", pick("asr2", "lsr2"));
      case 3 ->
          line(
              "ldi:32 %d,r5; %s %s,r0",
              MASKS[random.nextInt(MASKS.length)], pick("and", "or", "eor"), operand);
      case 4 -> line("ldi:32 %d,r5; %s %s,r0", nearLimit(), pick("add", "sub", "subn"), operand);
      case 5 ->
          line(
              "ldi:32 %d,r5; %s r5,r0; mov %s,r0",
              random.nextInt(1 << random.nextInt(24)) - 1,
              pick("mul", "mulu", "mulh", "muluh"),
              pick("mdl", "mdh"));
      case 6 ->
          line(
              "ldi:32 %d,r5; mov r0,mdl; "
                  + pick("div0u r5; %s", "div0s r5; %s div2 r5; div3; div4s;")
                  + " mov %s,r0",
              random.nextInt(1 << random.nextInt(15)) - 1,
              "div1 r5; ".repeat(32),
              pick("mdl", "mdh"));
      default ->
          line(
              pick(
                  "mov r0,r2",
                  "mov r0,r1; ldi:8 99,r0; sub r1,r0",
                  "st r0,@-r15; ld @r15+,r0",
                  "stm0 (r0,r1); ldm0 (r0,r1)"));
    }
  }

  private void test() {
    if (random.nextInt(4) > 0) {
      line(
          "ldi:32 %d,r5; %s", nearLimit(), pick("cmp r5,r0", "cmp r0,r5", "cmp 0,r0", "cmp r9,r0"));
    }
    int label = labels++;
    line("b%s t%d; addn 1,r10; t%d: nop", pick(CONDITIONS), label, label);
  }

  private int nearLimit() {
    return LIMITS[random.nextInt(LIMITS.length)] + random.nextInt(2000) - 1000;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  @SuppressWarnings("AnnotateFormatMethod") // The project does not use Error Prone's annotations.
  private void line(String format, Object... arguments) {
    source.append(format.formatted(arguments)).append('\n');
  }
}
