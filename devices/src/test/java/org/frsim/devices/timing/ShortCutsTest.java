package org.frsim.devices.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.frsim.core.EngineKind;
import org.frsim.core.cpu.ExecutionCounts;
import org.frsim.core.state.State;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Summed paths, remembered runs and skipped idle loops must leave all state as the interpreter does
 * when it times each instruction, whatever the cache, the bus and SDRAM are set to.
 */
class ShortCutsTest {
  private static final int INSTRUCTIONS = 30_000;
  private static final int SDRAM = 0x0400_0000;
  private static final int AWR1 = 0x662;

  /**
   * R10 points into RAM, R11 into D-RAM and R12 into ROM; R9 is each of them in turn. R4 walks
   * through the rows of SDRAM.
   */
  private static final List<String> MIX =
      List.of(
          "ld @r10,r1",
          "ldub @r9,r2",
          "st r1,@r10",
          "sth r2,@r11",
          "ld @r11,r3",
          "eor r1,@r10",
          "ld @r4,r2; addn 12,r4",
          "stb r1,@r4; addn 7,r4",
          "add r1,r2",
          "add r3,r1",
          "mul r1,r2",
          "ldi:32 0x12345678,r3",
          "ldi:20 0x12345,r1",
          "nop",
          "st r1,@-r15; ld @r15+,r2",
          "ld @r12,r1; stm0 (r1,r2,r3); nop; nop; ldm0 (r1,r2,r3)",
          "lsr 1,r2; .half 0xe401; nop",
          "lsr 1,r3; .half 0xf502; nop; nop",
          "mov r9,r0; mov r8,r9; mov r7,r8; mov r0,r7");

  /** Paths that meet the bus idle or just used, and with or without an interlock at their start. */
  private static final List<String> PLAIN_MIX =
      List.of(
          "ld @r10,r1",
          "st r1,@r10",
          "ldub @r9,r2",
          "nop",
          "mov r6,r0; lsr 1,r0; .half 0xf402; ld @r10,r1; nop; add r1,r2; st r2,@r10",
          "mov r6,r0; lsr 2,r0; .half 0xf404; ld @r10,r1; nop; nop; nop; st r2,@r10",
          "mov r6,r0; lsr 1,r0; .half 0xf402; st r1,@r10; nop; ld @r10,r1",
          "mov r9,r0; mov r8,r9; mov r7,r8; mov r0,r7");

  /** R10 points at a variable and R11 at timer 1's count. R13 counts interrupts. */
  private static final List<String> WAITS =
      List.of(
          "again: mov r9,r0; wait: add2 -1,r0; bne wait; bra again",
          "again: st r9,@r10; wait: ld @r10,r0; add2 -1,r0; st r0,@r10; bne wait; bra again",
          "again: mov r13,r1; wait: call now; addn 1,r8; cmp r0,r1; beq wait; bra again;"
              + "now: stm0 (r1,r2); mov r13,r0; ld @r10,r2; ldm0 (r1,r2); ret",
          "again: lduh @r11,r1; wait: lduh @r11,r2; mov r1,r0; sub r2,r0; extuh r0; addn 1,r8;"
              + "cmp r9,r0; bc wait; bra again",
          "again: ldi:8 0x64,r3; lduh @r3,r1; lduh @r10,r0; sub r1,r0; sth r1,@r10; add r0,r8;"
              + "bra again",
          "again: ldi:8 0x57,r3; wait: addn 1,r8; btstl 4,@r3; beq wait; bandl 11,@r3; bra again");

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("fuzz.seeds", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void changeNothing(int seed) {
    compare(seed, false);
  }

  /** The usual settings, which have a short cut of their own and are rare among random ones. */
  @ParameterizedTest
  @MethodSource("seeds")
  void changeNothingWithCachedCodeAndNoPrefetch(int seed) {
    compare(seed, true);
  }

  /** Waits in ROM or SDRAM, cached or not, with their variables in RAM or SDRAM. */
  @ParameterizedTest
  @MethodSource("seeds")
  void skippedWaitsChangeNothing(int seed) {
    ChipRig reference = buildWaiting(seed, EngineKind.INTERPRETER);
    ChipRig skipping = buildWaiting(seed, EngineKind.JIT);
    for (int part = 0; part < 3; part++) {
      reference.step(70_001);
      skipping.step(70_001);
      assertThat(skipping.machine.save().differences(reference.machine.save())).isEmpty();
    }
    assertThat(reference.register(13)).as("timer interrupts").isPositive();
  }

  private static ChipRig buildWaiting(int seed, EngineKind engine) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    ChipRig test = withRandomSettings(random, engine, false);
    String source =
        "ldi:32 %d,r10; ldi:32 %d,r15; ldi:8 0x52,r11; ldi:20 3000,r9; stilm 31; orccr 0x10; bra again;"
                .formatted(
                    random.nextBoolean() ? 0x100100 : SDRAM + 0x8000,
                    random.nextBoolean() ? 0x108000 : SDRAM + 0xC000)
            + "tick: ldi:8 0x4f,r5; bandl 11,@r5; addn 1,r13; reti;"
            + WAITS.get(seed % WAITS.size());
    test.bus.write(0x50, 2, 5000 + random.nextInt(60_000));
    test.bus.write(0x56, 2, random.nextInt(3) << 10 | (random.nextInt(4) == 0 ? 0x03 : 0x13));
    test.bus.write(0x64, 2, random.nextInt(0x10000));
    test.write8(0x67, 0x03);
    int origin = random.nextBoolean() ? SDRAM + 2 * random.nextInt(0x200) : ChipRig.ROM + 0x100;
    return start(test, origin, source, 2000 + random.nextInt(8000));
  }

  private static void compare(int seed, boolean plain) {
    ChipRig reference = build(seed, EngineKind.INTERPRETER, plain);
    // While instructions are counted, not even an idle loop is skipped.
    reference.machine.probes().setCounts(new ExecutionCounts());
    ChipRig compiled = build(seed, EngineKind.EAGER, plain);
    for (int part = 0; part < 3; part++) {
      reference.step(INSTRUCTIONS / 3);
      compiled.step(INSTRUCTIONS / 3);
      State expected = reference.machine.save();
      assertThat(compiled.machine.save().differences(expected)).isEmpty();
      if (plain) {
        // Fewer wait states in RAM keep the compiled code, but not what it has remembered.
        reference.bus.write(AWR1, 2, reference.bus.peek(AWR1, 2) & ~(0x1000 << part));
        compiled.bus.write(AWR1, 2, compiled.bus.peek(AWR1, 2) & ~(0x1000 << part));
      }
    }
    assertThat(reference.machine.cpu().instructions).isEqualTo(INSTRUCTIONS);
    assertThat(reference.register(13)).as("timer interrupts").isPositive();
  }

  private static ChipRig withRandomSettings(Random random, EngineKind engine, boolean plain) {
    ChipRig test = ChipRig.atReset(engine, true).withSdram(64 << 10, 0).withExampleAreas();
    int allowed = plain ? ~0x40 : ~0;
    test.configure(0, 0x000C, 0x2000 | (busSettings(random) & allowed), waits(random));
    test.enable(1, 0x0010, 0x0020 | (busSettings(random) & allowed), waits(random));
    startSdram(test, random);
    test.write8(0x487, random.nextInt(3) << 4);
    test.write8(0x681, random.nextBoolean() ? 0x81 : 0x01);
    test.write8(0x3E7, random.nextInt(3) == 0 || plain ? 0x07 : 0);

    return test;
  }

  private static ChipRig build(int seed, EngineKind engine, boolean plain) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    ChipRig test = withRandomSettings(random, engine, plain);
    List<String> mix = plain ? PLAIN_MIX : MIX;
    StringBuilder loop = new StringBuilder();
    for (int i = 4 + random.nextInt(plain ? 12 : 30); i > 0; i--) {
      loop.append(mix.get(random.nextInt(mix.size()))).append(';');
    }
    String source =
        "ldi:32 0x4008000,r4; ldi:32 0x100100,r10; ldi:32 0x40100,r11; ldi:32 0xc0010,r12; ldi:32 500,r6;"
            + "mov r10,r7; mov r11,r8; mov r12,r9; stilm 31; orccr 0x10; bra loop;"
            + "tick: ldi:8 0x4f,r5; bandl 11,@r5; addn 1,r13; reti;"
            + ("loop: " + loop + "add2 -1,r6; bne loop;")
            + (random.nextBoolean() ? "idle: bra:d idle; nop" : "nop");
    int origin =
        random.nextInt(3) == 0 && !plain ? SDRAM + 2 * random.nextInt(0x200) : ChipRig.ROM + 0x100;
    return start(test, origin, source, 300 + random.nextInt(1000));
  }

  /** Starts the program, and timer 0 with an interrupt at the label {@code tick}. */
  private static ChipRig start(ChipRig test, int origin, String source, int reload) {
    test.setVector(24, test.load(origin, source + "; end: bra end").address("tick"));
    test.program("ldi:32 " + origin + ",r0; jmp @r0");
    test.write8(0x448, 20);
    test.bus.write(0x48, 2, reload);
    test.bus.write(0x4E, 2, 0x1B);
    return test;
  }

  /** Of either type, with any geometry, and with refresh that is frequent, rare or off. */
  private static void startSdram(ChipRig test, Random random) {
    int type = random.nextInt(4) == 0 ? 9 : 8;
    int settings = random.nextInt(3) << 10 | random.nextInt(3) << 8 | random.nextInt(2) << 6;
    test.write8(0x670, random.nextInt(2) << 4 | random.nextInt(8));
    test.enable(7, SDRAM >>> 16, 0x7020 | settings | type, random.nextInt(0x10000) & 0x33FF);
    test.bus.write(0x684, 2, 0x4008 | random.nextInt(8) << 10 | random.nextInt(8));
  }

  /** DBW, BST and PFEN. */
  private static int busSettings(Random random) {
    return random.nextInt(3) << 10 | random.nextInt(3) << 8 | (random.nextInt(3) == 0 ? 0 : 0x40);
  }

  private static int waits(Random random) {
    return (random.nextInt(0x10000) & 0x33F7) | 0x0008;
  }
}
