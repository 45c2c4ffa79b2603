package org.frsim.system.ethernet;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.frsim.system.fuzz.Fuzzer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LanFuzzTest {
  private static final String START = "00000280" + "0001ff17" + "00000020" + "ff".repeat(12);
  private static final String TCP = "9c400050" + "00".repeat(8) + "5002" + "00".repeat(6);
  private static final String IPV6 =
      "6000000000142c40" + "00".repeat(32) + "06" + "00".repeat(7) + TCP;

  @Test
  void thePacketFilterAndItsTrace(@TempDir Path scratch) throws IOException {
    List<byte[]> seeds =
        Stream.of(
                "0800" + "450000280000000040060000" + "00".repeat(8) + TCP,
                "0800" + "450000580000000040290000" + "00".repeat(8) + IPV6,
                "86dd" + IPV6,
                "8864" + "11000001002a0057" + IPV6)
            .map(frame -> HexFormat.of().parseHex(START + frame))
            .toList();
    Fuzzer.run(LanTarget.class, 5_000, seeds, scratch);
  }
}
