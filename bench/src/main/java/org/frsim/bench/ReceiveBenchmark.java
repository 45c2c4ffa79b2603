package org.frsim.bench;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Objects;
import org.frsim.api.Board;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.port.Source;
import org.frsim.devices.lan.Lan;

/** Full-size frames back to back at 100 Mbit/s, from a cold start, against the time on the wire. */
final class ReceiveBenchmark implements Benchmark {
  private static final int FRAME_BYTES = 1514;

  /** With the preamble, the CRC and the gap. */
  private static final double FRAME_SECONDS = (FRAME_BYTES + 24) * 8 / 100e6;

  private static final long BOOT_NANOS = 20_000_000;

  @Override
  public void run(Bench bench) throws Exception {
    long frames = bench.size(250_000, 25_000);
    Path byDma = bench.firmware("receiver", "FRAMES=" + frames);
    Path polled = bench.firmware("receiver", "FRAMES=" + frames, "POLLED");
    bench.atLeast("by interrupt and DMA, times real time", speed(byDma, frames), 5);
    bench.atLeast("by polling and copying, times real time", speed(polled, frames), 5);
  }

  private static double speed(Path image, long frames) {
    long start = System.nanoTime();
    try (Board board = Board.builder().image(image).strict(true).build()) {
      Machine machine = SimulatedBoard.unwrap(board).machine();
      machine.run(machine.scheduler().toTicks(BOOT_NANOS), Long.MAX_VALUE);
      Objects.requireNonNull(machine.ports().inputs().get(Lan.RECEIVE_PORT)).connect(new Flood());
      double wireSeconds = (double) frames * FRAME_SECONDS;
      long limit = machine.scheduler().toTicks(2 * BOOT_NANOS + (long) (wireSeconds * 1e9));
      Stop stop = machine.run(limit, Long.MAX_VALUE);
      if (stop.reason() != Stop.Reason.EXITED || stop.status() != 0) {
        throw new IllegalStateException("the firmware did not get every frame in time: " + stop);
      }
      return wireSeconds / Bench.secondsSince(start);
    }
  }

  /** Numbered UDP frames for ever. */
  private static final class Flood implements Source {
    private static final int NUMBER_AT = 1508;

    private final byte[] headers =
        HexFormat.of()
            .parseHex(
                "020000914003"
                    + "52550a000202"
                    + "0800"
                    + "450005dc"
                    + "00000000"
                    + "40115d01"
                    + "0a000202"
                    + "0a00020f"
                    + "00090009"
                    + "05c80000");
    private int number;

    @Override
    public byte[] poll() {
      return ByteBuffer.allocate(FRAME_BYTES).put(headers).putInt(NUMBER_AT, number++).array();
    }

    @Override
    public boolean isExhausted() {
      return false;
    }
  }
}
