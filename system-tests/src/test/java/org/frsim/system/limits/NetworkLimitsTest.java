package org.frsim.system.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.system.limits.Limits.capped;
import static org.frsim.system.limits.Limits.limit;
import static org.frsim.system.limits.Limits.refusal;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.frsim.system.support.Project;
import org.frsim.system.support.Running;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NetworkLimitsTest {
  /** Big-endian, with the link type of Ethernet. */
  private static final String PCAP_HEADER =
      "a1b2c3d4 0002 0004 00000000 00000000 00040000 00000001";

  private static final String SECTION =
      "0a0d0d0a 0000001c 1a2b3c4d 0001 0000 ffffffffffffffff 0000001c";
  private static final String INTERFACE = "00000001 00000014 0001 0000 00000000 00000014";

  /** Those that wait their turn at the far end of the cable, as docs/ethernet.md says. */
  private static final int FRAMES_AT_THE_WIRE = 32;

  @TempDir Path directory;

  @Test
  void theOption() {
    String tooLong = "user" + ",".repeat(limit("Characters in the value of `--net`"));
    assertThat(refusal("demo", "hello", "--net", tooLong)).contains("limited to");
    int seconds = limit("Seconds of `delay`");
    capped("demo", "hello", "--net", "user,delay=%ds,jitter=%1$ds".formatted(seconds))
        .run()
        .check();
    for (String fault : List.of("delay", "jitter")) {
      assertThat(refusal("demo", "hello", "--net", "user," + fault + "=" + (seconds + 1) + "s"))
          .contains(fault);
    }
  }

  @Test
  void captures() throws IOException {
    int packet = limit("A packet in a pcap") + 1;
    assertThat(replayed(PCAP_HEADER + "00000000 00000000 %08x %1$08x".formatted(packet)))
        .contains(packet + " bytes");
    int block = limit("A block in a pcapng") + 4;
    assertThat(replayed(SECTION + "00000006 %08x".formatted(block) + "00".repeat(64)))
        .contains("" + block);
    assertThat(replayed(SECTION + INTERFACE.repeat(limit("Interfaces in a pcapng") + 1)))
        .contains("interface");
  }

  @Test
  void aPeerThatSendsTooMuch() throws IOException {
    try (Running frsim =
        Limits.tightlyCapped("run", Project.demo("web"), "--net", "listen:0").start()) {
      int port = Integer.parseInt(frsim.awaitErr("127.0.0.1:(\\d+)\\D").group(1));
      try (Socket peer = new Socket(InetAddress.getLoopbackAddress(), port)) {
        peer.setSoTimeout(120_000);
        DataOutputStream out = new DataOutputStream(peer.getOutputStream());
        int frame = limit("Bytes in a frame") + 1;
        out.writeInt(frame);
        out.write(new byte[frame]);
        out.writeInt(limit("The length field") + 1);
        // This returns once frsim has closed the connection.
        peer.getInputStream().transferTo(OutputStream.nullOutputStream());
      }
      frsim.signal("TERM");
      assertThat(frsim.finish().check(143).err()).contains("dropped 1 frame");
    }
  }

  /** A capture with no gaps, for a board whose link has 10 Mbit/s. */
  @Test
  void framesThatComeFasterThanTheBoardsLink() throws IOException {
    int sent = 3000;
    String frame = "00000000 00000000 0000003c 0000003c" + "00".repeat(60);
    Path board =
        Files.writeString(
            directory.resolve("slow.yaml"), "{extends: mb91403, link: {modes: [full-10]}}");
    String err =
        capped("run", Project.demo("web"), "--board", board, "--max-time", "1s")
            .with("--net", "replay:" + capture(PCAP_HEADER + frame.repeat(sent)))
            .run()
            .check(124)
            .err();
    int carriedMeanwhile = sent * 10 / limit("Mbit/s of frames from the host");
    int lost = sent - carriedMeanwhile - FRAMES_AT_THE_WIRE - limit("Frames waiting for a board");
    assertThat(err)
        .containsPattern("dropped (%d|%d) frames: sent faster".formatted(lost, lost + 1));
  }

  private Path capture(String hex) throws IOException {
    return Files.write(directory.resolve("capture"), HexFormat.of().parseHex(hex.replace(" ", "")));
  }

  private String replayed(String hex) throws IOException {
    return refusal("demo", "hello", "--net", "replay:" + capture(hex));
  }
}
