package org.frsim.system.net;

import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.frsim.net.capture.Pcap;
import org.frsim.system.fuzz.Fuzzer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetFuzzTest {
  private static final String DISCOVER =
      "010100" + "01010600" + "00".repeat(232) + "63825363" + "350101ff" + "00".repeat(12);
  private static final String SYN_ACK =
      "040018" + "00".repeat(8) + "00000001" + "6012" + "0200" + "00000000" + "02040040";
  private static final String DATA =
      "040018" + "00000000" + "00000001" + "00000001" + "5018" + "0200" + "00000000" + "61626364";
  private static final String PCAPNG =
      ("0a0d0d0a0000001c1a2b3c4d00010000" + "ff".repeat(8) + "0000001c")
          + "000000010000001c000100000000000000090001030000000000001c"
          + ("0000000600000024" + "00".repeat(12) + "00000004000000040102030400000024");

  private static byte[] seed(byte kind, String hex) {
    return HexFormat.of().parseHex(HexFormat.of().toHexDigits(kind) + hex);
  }

  @Test
  void noFrameOrCaptureBreaksTheNetwork(@TempDir Path scratch) throws Exception {
    HexFormat hex = HexFormat.of();
    List<byte[]> seeds =
        List.of(
            seed(NetTarget.PACKETS, DISCOVER),
            seed(NetTarget.PACKETS, SYN_ACK + DATA + "050003ff0100" + DATA),
            seed(NetTarget.CAPTURE, PCAPNG),
            seed(
                NetTarget.CAPTURE,
                hex.formatHex(Pcap.header()) + hex.formatHex(Pcap.record(1, new byte[20]))));
    Fuzzer.run(NetTarget.class, 30_000, seeds, scratch);
  }
}
