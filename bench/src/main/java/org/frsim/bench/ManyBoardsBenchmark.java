package org.frsim.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;
import org.frsim.bench.harness.Measured;
import org.frsim.net.capture.CaptureReader;
import org.frsim.net.packet.Decoded;

/** Fifty web demos on one switch. Each takes an address by DHCP, then sleeps between its ticks. */
final class ManyBoardsBenchmark implements Benchmark {
  private static final int BOARDS = 50;
  private static final double LIMIT_MEGABYTES = 512;

  /** The demo's MAC address, whose last byte is changed in each board's copy of the image. */
  private static final byte[] DEMO_MAC = {2, 0, 0, (byte) 0x91, 0x40, 3};

  @Override
  public void run(Bench bench) throws Exception {
    byte[] demo = Files.readAllBytes(bench.demo("web"));
    int macEnd = latin1(demo).indexOf(latin1(DEMO_MAC)) + DEMO_MAC.length - 1;
    StringBuilder boards = new StringBuilder("version: 1\nboards:\n");
    for (int i = 0; i < BOARDS; i++) {
      demo[macEnd] = (byte) i;
      Files.write(bench.scratch().resolve(i + ".elf"), demo);
      boards.append("  b%d: {extends: mb91403, images: [%d.elf]}\n".formatted(i, i));
    }
    Path file = Files.writeString(bench.scratch().resolve("many.yaml"), boards);
    Path capture = bench.scratch().resolve("many.pcap");
    long seconds = bench.size(60, 2);
    Measured run =
        bench
            .frsim(
                "run",
                "--board",
                file,
                "--net",
                "user",
                "--pcap",
                capture,
                "--max-time",
                seconds + "s")
            .expect(Bench.LIMIT_REACHED);
    requireLeases(capture);
    bench.atLeast(
        BOARDS + " boards, times real time, start-up included",
        (double) seconds / run.seconds(),
        1);
    bench.atMost(BOARDS + " boards, peak MB", run.peakMegabytes(), LIMIT_MEGABYTES);
  }

  private static void requireLeases(Path capture) throws IOException {
    Set<String> leased = new HashSet<>();
    try (InputStream in = Files.newInputStream(capture)) {
      CaptureReader reader = CaptureReader.of(in);
      for (var frame = reader.next(); frame != null; frame = reader.next()) {
        leased.add(Decoded.of(frame.toArray()).summary());
      }
    }
    leased.removeIf(summary -> !summary.startsWith("ack for"));
    if (leased.size() != BOARDS) {
      throw new IllegalStateException("only " + leased.size() + " boards got an address");
    }
  }

  private static String latin1(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
