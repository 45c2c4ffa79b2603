package org.frsim.system.debug;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.frsim.api.Board;
import org.frsim.api.Engine;
import org.frsim.api.Timing;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.core.Machine;
import org.frsim.core.port.LiveQueue;
import org.frsim.core.state.State;
import org.frsim.debug.Debugger;
import org.frsim.debug.StepKind;
import org.frsim.debug.monitor.Monitor;
import org.frsim.emulation.EmulatedBoard;
import org.frsim.emulation.Snapshots;
import org.frsim.system.ethernet.TestFirmware;
import org.junit.jupiter.api.Test;

/** Going back, and snapshot files, with timers, DMA, a UART and Ethernet busy. */
class BusyChipTest {
  private static final int WARM = 60_000;
  private static final Path IMAGE = TestFirmware.busy();

  @Property(tries = 18, seed = "6", shrinking = ShrinkingMode.OFF)
  void nStepsBackAndNForwardEndAsNeverStopping(
      @ForAll long seed,
      @ForAll Engine engine,
      @ForAll Timing timing,
      @ForAll boolean intoInterrupts,
      @ForAll @IntRange(min = 1, max = 8000) int steps) {
    try (Board board = Board.builder().image(IMAGE).engine(engine).timing(timing).build()) {
      Machine machine = SimulatedBoard.unwrap(board).machine();
      Debugger debugger = SimulatedBoard.emulationOf(board).debugger();
      List<Integer> output = new ArrayList<>();
      machine
          .ports()
          .outputs()
          .values()
          .forEach(port -> port.connect(message -> output.add(Arrays.hashCode(message))));
      machine.run(Long.MAX_VALUE, WARM);
      feed(machine, seed);
      debugger.go(StepKind.INSTRUCTION, 1 + new Random(seed).nextInt(5000));
      debugger.setStepIntoInterrupts(intoInterrupts);
      State before = machine.save();
      debugger.go(StepKind.INSTRUCTION, steps);
      State after = machine.save();
      List<Integer> sent = List.copyOf(output);

      debugger.goBack(StepKind.INSTRUCTION, steps);
      assertThat(machine.save().differences(before)).as("back").isEmpty();
      debugger.go(StepKind.INSTRUCTION, steps);
      assertThat(machine.save().differences(after)).as("forward again").isEmpty();
      assertThat(output).isNotEmpty().isEqualTo(sent);
    }
  }

  @Property(tries = 6, seed = "6", shrinking = ShrinkingMode.OFF)
  void aSnapshotFileAloneCarriesOn(@ForAll long seed, @ForAll Engine engine, @ForAll Timing timing)
      throws IOException {
    try (Board first = Board.builder().image(IMAGE).timing(timing).build()) {
      Machine machine = SimulatedBoard.unwrap(first).machine();
      machine.run(Long.MAX_VALUE, WARM);
      machine.ports().inputs().get("lan.rx").deliver(new byte[900]);
      machine.run(Long.MAX_VALUE, WARM + new Random(seed).nextInt(3000));
      byte[] file = Snapshots.take(SimulatedBoard.unwrap(first)).encode();
      machine.run(Long.MAX_VALUE, 2 * WARM);

      Path saved = Files.write(Files.createTempFile("busy", ".snap"), file);
      saved.toFile().deleteOnExit();
      try (Board second =
          Board.builder().restore(org.frsim.api.Snapshot.load(saved)).engine(engine).build()) {
        EmulatedBoard target = SimulatedBoard.unwrap(second);
        target.machine().run(Long.MAX_VALUE, 2 * WARM);
        assertThat(target.machine().save().differences(machine.save())).isEmpty();
        assertThat(target.program().symbols().named("digest")).isPresent();
      }
    }
  }

  @Test
  void aWatchpointCatchesTheDmaControllerBothWays() {
    try (Board board = Board.builder().image(IMAGE).build()) {
      List<String> printed = new ArrayList<>();
      Monitor monitor = Monitor.local(SimulatedBoard.emulationOf(board).debugger(), printed::add);
      List.of(
              "break exchange_frames",
              "continue",
              "delete",
              "watch -any there[0]",
              "reverse-continue",
              "print there[0]",
              "continue",
              "print there[0] == here[0]")
          .forEach(monitor::execute);
      assertThat(printed).filteredOn(line -> line.startsWith("Written by DMA")).hasSize(2);
      assertThat(printed).contains("$1 = 0", "$2 = 1");
    }
  }

  private static void feed(Machine machine, long seed) {
    Random random = new Random(seed);
    LiveQueue frames = machine.ports().inputs().get("lan.rx").connectQueue(20);
    LiveQueue keys = machine.ports().inputs().get("uart0.rx").connectQueue(20);
    for (int i = 0; i < 20; i++) {
      byte[] frame = new byte[60 + random.nextInt(1400)];
      random.nextBytes(frame);
      frames.offer(frame);
      keys.offer(new byte[] {frame[0]});
    }
  }
}
