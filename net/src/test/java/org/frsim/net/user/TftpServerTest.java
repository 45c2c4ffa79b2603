package org.frsim.net.user;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.net.NetScheduler;
import org.frsim.net.packet.Flow;
import org.frsim.net.packet.Udp;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packets are laid out by RFC 1350 and RFC 2347. */
class TftpServerTest {
  private static final Flow TO_SERVER = new Flow(FakeBoard.ADDRESS, 1024, Subnet.GATEWAY, 69);

  private Path root;
  private FakeBoard board;

  @BeforeEach
  void serve(@TempDir Path outside) throws IOException {
    root = Files.createDirectory(outside.resolve("Served"));
    Files.writeString(root.resolve("Image"), "a".repeat(512) + "b".repeat(512));
    Files.createSymbolicLink(
        root.resolve("leak"), Files.writeString(outside.resolve("secret"), "x"));
    board = new FakeBoard("user,tftp=" + root, 1);
  }

  @AfterEach
  void stop() {
    board.close();
  }

  private void send(String packet) {
    board.send(new Udp(TO_SERVER, ISO_8859_1.encode(packet)).toPacket());
  }

  private String ask(String packet) throws Exception {
    send(packet);
    return next();
  }

  private String next() throws Exception {
    return ISO_8859_1.decode(Udp.parse(board.next()).data()).toString();
  }

  private static String header(int opcode, int number) {
    return "\0" + (char) opcode + (char) (number >> 8 & 0xFF) + (char) (number & 0xFF);
  }

  @Test
  void aFileOfWholeBlocksEndsWithAnEmptyOne() throws Exception {
    assertThat(ask("\0\1/Image\0OCTET\0")).isEqualTo(header(3, 1) + "a".repeat(512));
    assertThat(ask(header(4, 1))).isEqualTo(header(3, 2) + "b".repeat(512));
    assertThat(ask(header(4, 2))).isEqualTo(header(3, 3));
    send(header(4, 3));
    assertThat(board.clock.scheduler.nextDue()).isEqualTo(NetScheduler.NEVER);
    assertThat(board.network.isLive()).isFalse();
  }

  @Test
  void negotiatesTheBlockSizeAndTellsTheLength() throws Exception {
    assertThat(ask("\0\1Image|octet|tsize|0|timeout|5|BLKSIZE|9000|".replace('|', '\0')))
        .isEqualTo("\0\6tsize|1024|blksize|1468|".replace('|', '\0'));
    assertThat(ask(header(4, 0))).hasSize(4 + 1024);
  }

  @Test
  void repeatsABlockOnATimeoutButNotOnADuplicateAck() throws Exception {
    ask("\0\1Image\0octet\0");
    String second = ask(header(4, 1));
    send(header(4, 1));
    assertThat(board.frames).isEmpty();
    board.clock.pass(NetScheduler.SECOND);
    assertThat(next()).isEqualTo(second);
    board.clock.pass(60 * NetScheduler.SECOND);
    assertThat(board.clock.scheduler.nextDue()).isEqualTo(NetScheduler.NEVER);
  }

  @Test
  void blockNumbersWrapToZero() throws Exception {
    Files.writeString(root.resolve("long"), "x".repeat(8 * 0xFFFF) + "end");
    ask("\0\1long|octet|blksize|8|".replace('|', '\0'));
    for (int block = 0; block < 0xFFFF; block++) {
      ask(header(4, block));
    }
    assertThat(ask(header(4, 0xFFFF))).isEqualTo(header(3, 0) + "end");
  }

  @ParameterizedTest
  @ValueSource(strings = {"../secret", "..\\secret", "/../secret", "leak", "", ".", "missing"})
  void servesOnlyFilesInsideTheDirectory(String name) throws Exception {
    assertThat(ask("\0\1" + name + "\0octet\0")).startsWith(header(5, 1));
  }

  @Test
  void refusesWritesAndMalformedRequests() throws Exception {
    assertThat(ask("\0\2new\0octet\0")).startsWith(header(5, 2));
    assertThat(root.resolve("new")).doesNotExist();
    assertThat(ask("\0\1Image")).startsWith(header(5, 4));
    assertThat(ask("")).startsWith(header(5, 4));
  }

  @Test
  void aMissingDirectoryIsNamed() {
    assertThatThrownBy(() -> new FakeBoard("user,tftp=" + root + "/none", 1))
        .hasMessageEndingWith("Served/none is not a directory");
  }
}
