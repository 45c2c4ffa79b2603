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

  @TempDir Path directory;

  @Test
  void theOption() {
    String tooLong = "user" + ",".repeat(limit("Characters in the value of `--net`"));
    assertThat(refusal("demo", "hello", "--net", tooLong)).contains("limited to");
    int seconds = limit("Seconds of `delay`");
    capped("demo", "hello", "--net", "user,delay=" + seconds + "s").run().check();
    assertThat(refusal("demo", "hello", "--net", "user,delay=" + (seconds + 1) + "s"))
        .contains("delay");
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

  private String replayed(String hex) throws IOException {
    Path file =
        Files.write(directory.resolve("capture"), HexFormat.of().parseHex(hex.replace(" ", "")));
    return refusal("demo", "hello", "--net", "replay:" + file);
  }
}
