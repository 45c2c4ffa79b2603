package org.frsim.net.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.frsim.net.NetScheduler;
import org.frsim.net.TestClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The files here are laid out by the pcap and pcapng drafts of the IETF. */
class CaptureTest {
  private static final String FRAME = "ff".repeat(14) + "0102";
  private static final String BIG_ENDIAN_NANOSECOND_PCAP =
      "a1b23c4d"
          + "00020004"
          + "00".repeat(8)
          + "0000ffff"
          + "00000001"
          + ("00000002" + "00000005" + "00000010" + "00000010" + FRAME);
  private static final String PCAPNG =
      ("0a0d0d0a" + "0000001c" + "1a2b3c4d" + "00010000" + "ff".repeat(8) + "0000001c")
          + ("00000001" + "0000001c" + "00010000" + "00000000" + "0009000103000000" + "0000001c")
          + ("00000bad" + "0000000c" + "0000000c")
          + ("00000006"
              + "00000030"
              + "00".repeat(8)
              + "000007d0"
              + "00000010"
              + "00000010"
              + FRAME
              + "00000030")
          + ("00000003" + "00000020" + "00000010" + FRAME + "00000020");

  private final TestClock clock = new TestClock();
  private final List<Long> times = new ArrayList<>();

  private static List<CapturedFrame> read(byte[] file) throws IOException {
    CaptureReader reader = CaptureReader.of(new ByteArrayInputStream(file));
    List<CapturedFrame> frames = new ArrayList<>();
    for (CapturedFrame frame = reader.next(); frame != null; frame = reader.next()) {
      frames.add(frame);
    }
    return frames;
  }

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text);
  }

  private static CapturedFrame frameAt(long nanos) {
    return new CapturedFrame(nanos, ByteBuffer.wrap(hex(FRAME)), true);
  }

  @Test
  void readsBothFormats() throws IOException {
    assertThat(read(hex(BIG_ENDIAN_NANOSECOND_PCAP))).containsExactly(frameAt(2_000_000_005L));
    assertThat(read(hex(PCAPNG))).containsExactly(frameAt(2_000_000_000L), frameAt(2_000_000_000L));
  }

  @Test
  void namesWhatIsWrong() {
    assertThatThrownBy(() -> read(new byte[0])).hasMessageContaining("empty");
    assertThatThrownBy(() -> read(hex("1f8b0800"))).hasMessageContaining("gzip");
    assertThatThrownBy(() -> read(hex(BIG_ENDIAN_NANOSECOND_PCAP + "00")))
        .hasMessage("at byte 56: the file is cut short");
    assertThatThrownBy(
            () -> read(hex(BIG_ENDIAN_NANOSECOND_PCAP.replace("ffff00000001", "ffff00000071"))))
        .hasMessageContaining("link type is 113");
    assertThatThrownBy(() -> read(hex(PCAPNG + "000000067ffffffc")))
        .hasMessageContaining("claims 2147483644 bytes");
  }

  @Property(seed = "1", tries = 3000)
  void aDamagedFileIsReadOrRefusedWithACause(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] file = hex(random.nextBoolean() ? PCAPNG : BIG_ENDIAN_NANOSECOND_PCAP);
    for (int i = 0; i < 2; i++) {
      file[random.nextInt(file.length)] = (byte) random.nextInt();
    }
    try {
      assertThat(read(file))
          .allMatch(frame -> frame.nanos() >= 0 && frame.bytes().limit() < file.length);
    } catch (IOException e) {
      assertThat(e).hasMessageMatching("at byte [0-9]+: .+|not a pcap or pcapng file");
    }
  }

  private void replay(Path file, OptionalLong start, long... stamps) throws IOException {
    try (PcapWriter writer = new PcapWriter(file, clock.notices::add)) {
      Arrays.stream(stamps).forEach(stamp -> writer.write(stamp, hex(FRAME)));
      assertThat(read(Files.readAllBytes(file)))
          .as("whole before it is closed")
          .hasSize(stamps.length);
    }
    try (CaptureReplay replay =
        new CaptureReplay(
            clock.scheduler, clock.log, file, start, frame -> times.add(clock.scheduler.now()))) {
      clock.pass(10 * NetScheduler.SECOND);
      assertThat(replay.isLive()).isFalse();
    }
  }

  @Test
  void replaysBoardTimesAsTheyAreButNoFasterThanTheWire(@TempDir Path directory)
      throws IOException {
    replay(directory.resolve("a"), OptionalLong.empty(), 5_000_000, 1_000, 7_000_000);
    assertThat(times).containsExactly(5_000_000L, 5_000_000L + 84 * 80, 7_000_000L);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1000, 1_700_000_000})
  void letsTheBoardBootBeforeACaptureByAnotherClock(long seconds, @TempDir Path directory)
      throws IOException {
    long first = seconds * NetScheduler.SECOND;
    replay(directory.resolve("a"), OptionalLong.empty(), first, first + NetScheduler.MILLISECOND);
    assertThat(times)
        .containsExactly(100 * NetScheduler.MILLISECOND, 101 * NetScheduler.MILLISECOND);
  }

  @Test
  void replaysDatesFromTheStartGiven(@TempDir Path directory) throws IOException {
    long date = 1_700_000_000 * NetScheduler.SECOND;
    replay(directory.resolve("a"), OptionalLong.of(300), date, date + NetScheduler.SECOND);
    assertThat(times).containsExactly(300L, 300 + NetScheduler.SECOND);
  }
}
