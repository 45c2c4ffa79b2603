package org.frsim.system.parts;

import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.frsim.system.fuzz.Fuzzer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartsFuzzTest {
  @Test
  void portMessagesAndRegisterWrites(@TempDir Path scratch) {
    String hostWritesAndReads =
        "01100003" + "0201000544deadbeef" + "020200054400000010" + "01041234";
    String twoMasters = "00020024" + "02030008" + "5002000000020001" + "000400a1" + "00010010";
    Fuzzer.run(
        PartsTarget.class,
        3_000,
        List.of(HexFormat.of().parseHex(hostWritesAndReads + twoMasters + "0300ffff")),
        scratch);
  }
}
