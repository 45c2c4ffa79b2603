package org.frsim.system.ethernet;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.frsim.api.Board;
import org.frsim.api.Engine;
import org.frsim.api.Timing;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.port.OutputPort;
import org.frsim.core.state.State;
import org.frsim.devices.lan.Lan;
import org.frsim.devices.lan.LinkMode;
import org.frsim.devices.lan.Verdict;

/**
 * Saving at any instruction and restoring in a new machine ends as never stopping does, with
 * timers, DMA, a UART and Ethernet busy. The run that never stops is always interpreted.
 */
class BusySnapshotTest {
  /** By then the link is up and every device is at work. */
  private static final int WARM = 60_000;

  private static final int SPAN = 30_000;
  private static final int END = WARM + SPAN + 10_000;
  private static final int SAVES = 5;

  @Property(tries = 24, seed = "91403", shrinking = ShrinkingMode.OFF)
  void restoringAnywhereChangesNothing(
      @ForAll long seed,
      @ForAll Engine before,
      @ForAll Engine after,
      @ForAll Timing timing,
      @ForAll boolean halfDuplex) {
    Path image = TestFirmware.busy();
    try (Observed straight = new Observed(image, Engine.INTERPRETER, timing);
        Observed first = new Observed(image, before, timing)) {
      straight.warmUp(seed, halfDuplex);
      straight.runTo(END);
      State expected = straight.machine.save();
      assertThat(straight.output).as("devices at work").contains("lan.tx", "uart0.tx");
      assertThat(straight.framesStored).as("frames received").isPositive();

      first.warmUp(seed, halfDuplex);
      for (int at : new Random(seed).ints(SAVES, WARM, WARM + SPAN).sorted().toArray()) {
        first.runTo(at);
        try (Observed second = new Observed(image, after, timing)) {
          second.machine.restore(first.machine.save());
          second.runTo(END);
          assertThat(second.machine.save().differences(expected)).as("saved at %d", at).isEmpty();
          assertThat(first.output.toString() + second.output).isEqualTo(straight.output.toString());
        }
      }
    }
  }

  /** A board, and all that it has sent since it was warm, with the times. */
  private static final class Observed implements AutoCloseable {
    final StringBuilder output = new StringBuilder();
    final Machine machine;
    int framesStored;

    private final Board board;

    Observed(Path image, Engine engine, Timing timing) {
      board = Board.builder().image(image).engine(engine).timing(timing).build();
      machine = SimulatedBoard.unwrap(board).machine();
      for (OutputPort port : machine.ports().outputs().values()) {
        port.connect(message -> note(port, message));
      }
    }

    /** Leaves frames and typed bytes waiting on the wires, which snapshots must then carry. */
    void warmUp(long seed, boolean halfDuplex) {
      if (halfDuplex) {
        deliver(Lan.PARTNER_PORT, LinkMode.negotiating(LinkMode.HALF_100));
      }
      runTo(WARM);
      output.setLength(0);
      Random random = new Random(seed);
      while (machine.ports().inputs().get(Lan.RECEIVE_PORT).isReady()) {
        byte[] frame = new byte[40 + random.nextInt(1500)];
        random.nextBytes(frame);
        deliver(Lan.RECEIVE_PORT, frame);
      }
      deliver("uart0.rx", Long.toBinaryString(seed).getBytes(StandardCharsets.US_ASCII));
    }

    void runTo(long instructions) {
      Stop stop = machine.run(Long.MAX_VALUE, instructions);
      assertThat(stop.reason()).as(stop.message()).isEqualTo(Stop.Reason.INSTRUCTION_LIMIT);
    }

    @Override
    public void close() {
      board.close();
    }

    private void deliver(String port, byte[] message) {
      machine.ports().inputs().get(port).deliver(message);
    }

    private void note(OutputPort port, byte[] message) {
      if (port.name().equals(Lan.VERDICT_PORT) && Verdict.decode(message).passed()) {
        framesStored++;
      }
      output.append(port.name()).append(' ').append(machine.scheduler().now());
      output.append(' ').append(Arrays.hashCode(message)).append('\n');
    }
  }
}
