package org.frsim.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.frsim.bench.harness.Bench;
import org.frsim.bench.harness.Benchmark;
import org.frsim.bench.harness.Measured;
import org.frsim.images.Image;
import org.frsim.net.capture.CaptureReader;
import org.frsim.net.packet.Decoded;

/** Fifty web demos on one switch. Each takes an address by DHCP, then sleeps between its ticks. */
final class ManyBoardsBenchmark implements Benchmark {
  private static final int BOARDS = 50;
  private static final double LIMIT_MEGABYTES = 512;

  @Override
  public void run(Bench bench) throws Exception {
    Path demo = bench.demo("web");
    int mac = Image.read(demo.toString()).symbols().named("mac_address").orElseThrow().address();
    StringBuilder boards = new StringBuilder("version: 1\nboards:\n");
    for (int i = 0; i < BOARDS; i++) {
      String patch = "mac" + i + ".srec";
      Files.writeString(bench.scratch().resolve(patch), oneByte(mac + 5, i));
      boards.append("  b%d: {extends: mb91403, images: ['%s', %s]}\n".formatted(i, demo, patch));
    }
    Path file = Files.writeString(bench.scratch().resolve("many.yaml"), boards);
    Path capture = bench.scratch().resolve("many.pcap");
    long seconds = bench.size(60, 2);
    Measured run =
        bench.frsim("run", "--board", file, "--net", "user", "--pcap", capture, "--max-time", seconds + "s").expect(Bench.LIMIT_REACHED);
    requireLeases(capture);
    bench.atLeast(BOARDS + " boards, times real time, start-up included", (double) seconds / run.seconds(), 1);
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

  /** An S-record file that sets one byte. */
  private static String oneByte(int address, int value) {
    int sum = 6 + value;
    for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
      sum += address >>> shift;
    }
    return "S306%08X%02X%02X\nS70500000000FA\n".formatted(address, value, ~sum & 0xFF);
  }
}
