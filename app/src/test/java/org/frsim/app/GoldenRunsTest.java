package org.frsim.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.app.cli.Console;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole runs that must stay exactly as the first release made them. See the README beside them. */
class GoldenRunsTest {
  private static final Path GOLDEN = Path.of("src/test/resources/org/frsim/app/golden");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lone        | @left.elf --net user
          lone-faults | @left.elf --net user,loss=20%,delay=2ms,jitter=1ms,seed=3 --max-time 650ms
          pair        | --board @pair.yaml --net user
          pair-limit  | --board @pair.yaml --net user,delay=50us --timing accurate --max-instructions 3000000
          """)
  void aRunIsUnchanged(String name, String options, @TempDir Path directory) throws IOException {
    Path capture = directory.resolve("capture.pcap");
    String call = "run " + options.replace("@", GOLDEN + "/") + " --stats --pcap=" + capture;
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();

    int status =
        Main.execute(
            call.split(" ", -1),
            new Console(
                InputStream.nullInputStream(), out, new PrintStream(err, true, UTF_8), false));

    String withoutHostTime = err.toString(UTF_8).replaceAll(" host_ms=.*", "");
    assertThat(GOLDEN.resolve(name + ".txt"))
        .hasContent(
            "status %d\n-- stdout\n%s-- stderr\n%s"
                .formatted(status, out.toString(UTF_8), withoutHostTime));
    assertThat(withoutBootServer(capture))
        .isEqualTo(withoutBootServer(GOLDEN.resolve(name + ".pcap")));
  }

  /**
   * The first release wrongly left {@code siaddr} empty in DHCP replies. This clears that field,
   * and the UDP checksum that covers it.
   */
  private static byte[] withoutBootServer(Path capture) throws IOException {
    ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(capture));
    ByteBuffer headers =
        file.duplicate()
            .order(file.get(0) == (byte) 0xA1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int record = 24; record < file.limit(); record += 16 + headers.getInt(record + 8)) {
      int frame = record + 16;
      boolean isUdp = file.getShort(frame + 12) == 0x0800 && file.get(frame + 23) == 17;
      if (isUdp && file.getShort(frame + 34) == 67) {
        file.putShort(frame + 40, (short) 0).putInt(frame + 62, 0);
      }
    }
    return file.array();
  }
}
