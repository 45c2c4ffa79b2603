package org.frsim.emulation.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Reg;
import org.frsim.core.port.InputPort;
import org.frsim.core.state.State;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random firmware on the whole chip must not throw or hang, and must leave both engines, and a
 * board restored from a snapshot, in the same state. {@code -Dfuzz.seeds=N} runs more of it.
 */
class RandomFirmwareTest {
  private static final int SEEDS = Integer.getInteger("fuzz.seeds", 2);
  private static final int ROUNDS = 12;
  private static final long ROUND_TICKS = 1680L * 200_000;
  private static final int ROUND_INSTRUCTIONS = 1200;
  private static final int HANDLER = 0xF0000;
  private static final BoardSpec BOARD =
      BoardFiles.fromSnapshot(
          "{extends: mb91403-expanded, memories: {flash: {size: 128K}, sdram: {size: 64K}}}");

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void enginesAndSnapshotsAgree(boolean accurate) {
    for (int i = 0; i < SEEDS; i++) {
      long seed = Long.getLong("fuzz.first", 0) + 2L * i + (accurate ? 1 : 0);
      Assertions.assertTimeoutPreemptively(
          Duration.ofMinutes(2), () -> compare(seed, accurate), "seed " + seed + " hangs");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyRegisterTakesAnyValueAtAnyWidth(boolean accurate) {
    TestBoard test = new TestBoard(BOARD, EngineKind.INTERPRETER, accurate);
    Random random = new Random(1);
    boot(test);
    State before = test.machine.save();
    new RandomFirmware(random, test.machine)
        .pokeEverything(
            test.bus,
            () -> {
              test.passTicks(ROUND_TICKS / 100);
              assertThat(test.machine.save().values().keySet())
                  .containsAll(before.values().keySet());
              boot(test);
            });
  }

  private static void compare(long seed, boolean accurate) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    List<TestBoard> boards = new ArrayList<>();
    for (EngineKind engine : List.of(EngineKind.INTERPRETER, EngineKind.EAGER, EngineKind.JIT)) {
      boards.add(new TestBoard(BOARD, engine, accurate));
    }
    TestBoard reference = boards.get(0);
    RandomFirmware firmware = new RandomFirmware(random, reference.machine);
    boolean fit = false;
    for (int round = 0; round < ROUNDS; round++) {
      int origin = List.of(TestBoard.ROM, TestBoard.RAM, 0x18400).get(random.nextInt(3));
      byte[] whole = random.nextInt(5) == 0 ? firmware.noise() : firmware.pokes(origin);
      byte[] code =
          Arrays.copyOf(whole, Math.min(whole.length, origin == 0x18400 ? 0x400 : whole.length));
      String port = pick(random, reference.machine.ports().inputs().keySet());
      byte[] message =
          Arrays.copyOf(firmware.noise(), random.nextInt(random.nextBoolean() ? 4 : 200));
      List<Stop> stops = new ArrayList<>();
      for (TestBoard board : boards) {
        if (!fit) {
          boot(board);
        }
        stops.add(run(board, origin, code, port, message));
      }
      State expected = reference.machine.save();
      for (int i = 1; i < boards.size(); i++) {
        String where = "seed " + seed + ", round " + round + ", board " + i;
        assertThat(boards.get(i).machine.save().differences(expected)).as(where).isEmpty();
        assertThat(stops.get(i)).as(where).isEqualTo(stops.get(0));
      }
      fit = stops.get(0).reason() == Stop.Reason.INSTRUCTION_LIMIT;
      boards.set(2, new TestBoard(BOARD, EngineKind.JIT, accurate));
      boards.get(2).machine.restore(expected);
    }
    assertThat(reference.machine.cpu().instructions)
        .as("instructions run")
        .isGreaterThan(ROUNDS * 20L);
  }

  private static Stop run(TestBoard board, int origin, byte[] code, String port, byte[] message) {
    Machine machine = board.machine;
    board.board.load(origin, code);
    machine.cpu().set(Reg.PC, origin);
    machine.cpu().set(Reg.PS, 0x1F0010);
    machine.cpu().set(Reg.SP, TestBoard.DRAM + 0x2000);
    board.step(ROUND_INSTRUCTIONS / 100, ROUND_TICKS);
    InputPort input = Objects.requireNonNull(machine.ports().inputs().get(port));
    if (input.isReady()) {
      input.deliver(message);
    }
    return board.step(ROUND_INSTRUCTIONS, ROUND_TICKS);
  }

  /** The cache is half size, so that code can also run from instruction RAM. */
  private static void boot(TestBoard board) {
    board.load(HANDLER, "add 1,r9; reti");
    for (int vector = 2; vector < 256; vector++) {
      board.setVector(vector, HANDLER);
    }
    board.machine.reset(Reset.PIN);
    board.withExampleAreas().atFullSpeed();
    board.enable(6, 0x0200, 0x1460, 0x2158);
    board.enable(7, 0x0400, 0x0668, 0x1155);
    board.bus.write(0x684, 2, 0x4F49);
    board.write8(0x681, 0x43);
    board.write8(0x307, 1);
    board.write8(0x3E7, 7);
    board.write8(0x240, 0x80);
    for (int icr = 0x440; icr < 0x470; icr += 3) {
      board.write8(icr, 20);
    }
  }

  private static String pick(Random random, Collection<String> names) {
    return List.copyOf(names).get(random.nextInt(names.size()));
  }
}
