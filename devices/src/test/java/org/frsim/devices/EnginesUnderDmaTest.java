package org.frsim.devices;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.ChipRig.DRAM;
import static org.frsim.devices.ChipRig.RAM;
import static org.frsim.devices.ChipRig.ROM;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.frsim.core.EngineKind;
import org.frsim.core.Stop;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Reg;
import org.frsim.core.state.State;

/**
 * Random code runs from RAM on the whole chip, under nested timer interrupts, while two DMA
 * channels write other random code over it and a third writes its data. Every engine must agree on
 * all state.
 */
class EnginesUnderDmaTest {
  private static final int CODE_HALFWORDS = 96;
  private static final int POOL = ROM + 0x1000;
  private static final int POOL_HALFWORDS = 1024;
  private static final int DATA = RAM + 0x2000;
  private static final int INSTRUCTIONS = 150_000;

  /** R8 counts the loop's turns; R10 sums the places where interrupts struck. */
  private static final String HANDLERS =
      """
      timer0: st r12,@-r15; ldi:8 0x4f,r12; bra clear
      timer2: st r12,@-r15; ldi:8 0x5f,r12
      clear: bandl 11,@r12; ld @(r15,4),r12; addn r12,r10; ld @r15+,r12; reti
      """;

  @Property(tries = 20, seed = "4", shrinking = ShrinkingMode.OFF)
  void enginesAgree(@ForAll long seed, @ForAll boolean accurate) {
    ChipRig reference = build(EngineKind.INTERPRETER, accurate, seed);
    int[] firstCode = code(reference);
    List<ChipRig> others =
        List.of(build(EngineKind.JIT, accurate, seed), build(EngineKind.EAGER, accurate, seed));
    Random random = new Random(seed);
    for (int done = 0; done < INSTRUCTIONS; ) {
      done += 1 + random.nextInt(INSTRUCTIONS / 3);
      Stop expected = reference.machine.run(Long.MAX_VALUE, done);
      assertThat(expected.reason()).isEqualTo(Stop.Reason.INSTRUCTION_LIMIT);
      State state = reference.machine.save();
      for (ChipRig other : others) {
        // An extra stop on the way must make no difference either.
        other.machine.run(other.machine.scheduler().now() + random.nextInt(9_000_000), done);
        assertThat(other.machine.run(Long.MAX_VALUE, done)).isEqualTo(expected);
        assertThat(other.machine.save().differences(state)).isEmpty();
      }
    }
    assertThat(code(reference)).as("code after DMA").isNotEqualTo(firstCode);
    assertThat(reference.register(8)).as("turns of the loop").isGreaterThan(100);
    assertThat(reference.register(10)).as("interrupts").isNotZero();
  }

  private static ChipRig build(EngineKind engine, boolean accurate, long seed) {
    Random random = new Random(seed);
    ChipRig board = ChipRig.atReset(engine, accurate).withExampleAreas();
    board.program(HANDLERS);
    board.setVector(24, board.address("timer0"));
    board.setVector(26, board.address("timer2"));
    String loopEnd = "nop;".repeat(8) + "addn 1,r8; ldi:32 " + RAM + ",r0; jmp @r0";
    board.load(RAM, instructions(random, CODE_HALFWORDS) + loopEnd);
    board.load(POOL, instructions(random, POOL_HALFWORDS));
    board.write8(0x681, random.nextInt(4)); // which of ROM and RAM are cached
    board.write8(0x3E7, 0x07);
    board.write8(0x45, 16 + random.nextInt(16)); // which interrupts suspend DMA
    startTimer(board, 0, 60 + random.nextInt(3000), 16 + random.nextInt(15));
    startTimer(board, 1, 3000 + random.nextInt(6000), 31);
    startTimer(board, 2, 60 + random.nextInt(3000), 16 + random.nextInt(15));

    board.write8(0x240, 0x80);
    int block = 1 + random.nextInt(8);
    int start = RAM + 2 * random.nextInt(16);
    startDma(board, 2, start, 0x04A00202, 0x97000000 | block << 16 | 80 / block);
    startDma(
        board, 3, RAM + 2 * random.nextInt(64), 0x14A00204, 0x97010000 | 1 + random.nextInt(8));
    startDma(board, 4, DATA, 0x10E00101, 0x80010000 | 1 + random.nextInt(12));

    Cpu cpu = board.machine.cpu();
    cpu.set(Reg.PC, RAM);
    cpu.set(Reg.PS, 31 << 16 | 0x10);
    cpu.set(9, 0xA0); // DENB and STRG
    cpu.set(11, 0x220); // DMACA4
    cpu.set(12, DATA);
    cpu.set(14, DRAM + 0x100);
    return board;
  }

  private static void startTimer(ChipRig board, int channel, int reload, int level) {
    board.write8(0x448 + channel, level);
    board.bus.write(0x48 + 8 * channel, 2, reload);
    board.bus.write(0x4E + 8 * channel, 2, 0x1B);
  }

  private static void startDma(ChipRig board, int channel, int to, int controlB, int controlA) {
    board.bus.write(0x1000 + 8 * channel, 4, POOL + 128 * channel);
    board.bus.write(0x1004 + 8 * channel, 4, to);
    board.bus.write(0x204 + 8 * channel, 4, controlB);
    board.bus.write(0x200 + 8 * channel, 4, controlA);
  }

  /** One-word instructions, each of which can stand anywhere in the loop. */
  private static String instructions(Random random, int count) {
    StringBuilder source = new StringBuilder();
    for (int i = 0; i < count; i++) {
      String register = "r" + random.nextInt(8);
      String pair = " r" + pick(random, "0 1 2 3 4 5 6 7 10 13") + "," + register;
      source.append(
          switch (random.nextInt(16)) {
            case 0, 1 ->
                pick(random, "ld lduh ldub") + " @" + pick(random, "r12 r14") + "," + register;
            case 2, 3 ->
                pick(random, "st sth stb eor") + " " + register + ",@" + pick(random, "r12 r14");
            case 4 -> pick(random, "add cmp lsr ldi:8") + " " + random.nextInt(16) + "," + register;
            // A conditional branch over up to 7 words, with or without a delay slot.
            case 5, 6 -> ".half " + (0xE000 | random.nextInt(32) << 8 | random.nextInt(8));
            case 7 -> random.nextInt(6) == 0 ? "stb r9,@r11" : "mov mdl," + register;
            case 8 -> random.nextBoolean() ? "dmovh @0x4a,r13" : "mul" + pair;
            default -> pick(random, "add addc sub subc cmp and or eor lsl asr mov") + pair;
          });
      source.append(';');
    }
    return source.toString();
  }

  private static String pick(Random random, String choices) {
    String[] words = choices.split(" ", -1);
    return words[random.nextInt(words.length)];
  }

  private static int[] code(ChipRig board) {
    return IntStream.range(0, CODE_HALFWORDS).map(i -> board.bus.peek(RAM + 2 * i, 2)).toArray();
  }
}
