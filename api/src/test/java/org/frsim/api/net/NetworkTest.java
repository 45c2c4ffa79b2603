package org.frsim.api.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.frsim.api.Board;
import org.frsim.api.ExpectationError;
import org.frsim.api.internal.board.SimulatedBoard;
import org.frsim.core.Machine;
import org.frsim.core.state.State;
import org.frsim.emulation.EmulatedBoard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With the web demo as the firmware. */
class NetworkTest {
  private static final Duration SECOND = Duration.ofSeconds(1);
  private static final String WEB_DEMO = "../firmware/demos/web/web.elf";
  private static final int DLCR4 = 0x0110_0004;
  private static final int PCAP_AND_RECORD_HEADERS = 24 + 16;

  private static Board webDemo(int macEnd) {
    Board board = Board.builder().image(WEB_DEMO).build();
    EmulatedBoard target = SimulatedBoard.unwrap(board);
    int mac = target.program().symbols().named("mac_address").orElseThrow().address();
    target.machine().bus().poke(mac + 5, 1, macEnd);
    return board;
  }

  @Test
  void pingsAndCallsEachBoardOfASwitchInBoardTime() {
    try (Board first = webDemo(1);
        Board second = webDemo(2);
        Network network = Network.connect("user", first, second)) {
      assertThat(network.ping("10.0.2.16", SECOND)).isTrue();
      assertThat(network.ping("10.0.2.17", SECOND)).isFalse();
      HttpResponse answer = network.get("http://10.0.2.16/status.json", SECOND);
      assertThat(answer.status()).isEqualTo(200);
      assertThat(answer.header("Content-Type")).contains("application/json");
      assertThat(answer.text()).contains("02:00:00:91:40:02");
      assertThat(network.get("http://10.0.2.15/nothing", SECOND).status()).isEqualTo(404);
      assertThatThrownBy(() -> network.get("http://10.0.2.15:23/", SECOND))
          .isInstanceOf(ExpectationError.class)
          .hasMessageContaining("no answer came in time");

      network.setFaults(second, "loss=100%");
      assertThat(network.ping("10.0.2.16", SECOND)).isFalse();
      assertThat(network.ping("10.0.2.15", SECOND)).isTrue();
    }
  }

  @Test
  void aCorruptedFrameReachesTheMacWithAWrongChecksum() {
    try (Board board = webDemo(1);
        Network network = Network.connect("user", board)) {
      assertThat(network.ping("10.0.2.15", SECOND)).isTrue();
      network.setFaults(board, "corrupt=100%");
      assertThat(network.ping("10.0.2.15", SECOND)).isFalse();
      network.setFaults(board, "");
      assertThat(network.get("http://10.0.2.15/status.json", SECOND).text())
          .containsPattern("\"damaged\":[1-5],");
    }
  }

  /** MB91403 manual 3.2.1: in loopback, the frame also goes out. */
  @Test
  void aLoopedBackFrameIsCapturedOnce(@TempDir Path directory) throws IOException {
    try (Board board = webDemo(1);
        Network network = Network.connect("none", board)) {
      network.capture(directory.resolve("network.pcap"));
      board.runFor(Duration.ofMillis(2));
      SimulatedBoard.unwrap(board).machine().bus().write(DLCR4, 1, 0);
      int length = board.ethernet().expect(frame -> true).length;
      board.ethernet().saveCapture(directory.resolve("board.pcap"));
      for (String name : List.of("network.pcap", "board.pcap")) {
        assertThat(directory.resolve(name)).hasSize(PCAP_AND_RECORD_HEADERS + length);
      }
    }
  }

  @Test
  void goesOnWorkingAfterARestoreTakesTheBoardBack() {
    try (Board board = webDemo(1);
        Network network = Network.connect("user", board)) {
      network.runFor(SECOND);
      Machine machine = SimulatedBoard.unwrap(board).machine();
      State booted = machine.save();
      network.runFor(Duration.ofSeconds(10));
      machine.restore(booted);
      assertThat(network.get("http://10.0.2.15/status.json", SECOND).text())
          .containsPattern("\"uptime\":[01],");
    }
  }

  @Test
  @Timeout(60)
  void aPeerAtTheListeningPortHearsTheBoardsBroadcasts() throws IOException {
    try (Board board = webDemo(1);
        Network network = Network.connect("listen:0", board);
        Socket peer = new Socket(InetAddress.getLoopbackAddress(), network.listenPort())) {
      DataInputStream frames = new DataInputStream(peer.getInputStream());
      runUntilItHears(network, peer);
      assertThat(frames.readNBytes(frames.readInt()))
          .startsWith(-1, -1, -1, -1, -1, -1, 2, 0, 0, 0x91, 0x40, 1);
    }
  }

  @Test
  @Timeout(60)
  void aForwardedPortLeadsToTheBoard() throws IOException {
    try (Board board = webDemo(1);
        Network network = Network.connect("user,forward=udp:0:7,forward=tcp:0:80", board);
        Socket host =
            new Socket(InetAddress.getLoopbackAddress(), network.forwardedPorts().get(1))) {
      host.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
      runUntilItHears(network, host);
      assertThat(host.getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.1 200");
    }
  }

  /** A time-out interrupts the thread. */
  private static void runUntilItHears(Network network, Socket socket) throws IOException {
    while (socket.getInputStream().available() == 0 && !Thread.currentThread().isInterrupted()) {
      network.runFor(SECOND);
    }
  }

  /** PB17 is DREQRX, which is inactive, so high, from reset (MB91403 manual 4.4). */
  @Test
  void aWireCarriesItsPinsLevelFromTheStart(@TempDir Path directory) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("pair.yaml"),
            """
            boards:
              a: {extends: mb91403, images: [web.elf]}
              b: {extends: mb91403, images: [web.elf], buttons: {button2: {active: low}}}
            wires:
              - {from: a.PB17, to: b.INT7}
              - {from: a.PA0, to: b.INT6}
            """);
    Files.copy(Path.of(WEB_DEMO), directory.resolve("web.elf"));
    List<Board> boards = Board.builder().board(file.toString()).buildAll();
    try (Board a = boards.get(0);
        Board b = boards.get(1);
        Network network = Network.connect("none", boards)) {
      network.runFor(Duration.ofMillis(100));
      assertThat(b.pin("INT7").isHigh()).isTrue();
      assertThat(b.pin("INT6").isHigh()).as("driven low against its pull-up").isFalse();
      a.pin("PA2").drive(true);
      network.runFor(Duration.ofMillis(1));
      assertThat(b.pin("INT6").isHigh()).as("the LED of a's button").isTrue();
    }
  }

  @Test
  void aSerialWireCarriesOneBoardsOutputToTheOther(@TempDir Path directory) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("pair.yaml"),
            """
            boards:
              a: {extends: mb91403, images: [web.elf]}
              b: {extends: mb91403, images: [crypto.elf]}
            wires: [{from: b.uart0, to: a.uart0}]
            """);
    Files.copy(Path.of(WEB_DEMO), directory.resolve("web.elf"));
    Files.copy(Path.of("../firmware/demos/crypto/crypto.elf"), directory.resolve("crypto.elf"));
    List<Board> boards = Board.builder().board(file.toString()).buildAll();
    try (Board a = boards.get(0);
        Board b = boards.get(1);
        Network network = Network.connect("none", boards)) {
      network.runFor(Duration.ofMillis(100));
      // The crypto console takes the web demo's banner for a command, and that echoes the answer.
      assertThat(List.of(b.uart(0).output(), a.uart(0).output()))
          .allMatch(output -> output.contains("error: the commands are"));
    }
  }

  @Test
  void aSerialWireThatNobodyReadsHoldsOnlySoMuch(@TempDir Path directory) throws IOException {
    Path file =
        Files.writeString(
            directory.resolve("pair.yaml"),
            """
            boards:
              a: {extends: mb91403, images: [crypto.elf]}
              b: {extends: mb91403, images: [crypto.elf]}
            wires: [{from: b.uart0, to: a.uart1}]
            """);
    Files.copy(Path.of("../firmware/demos/crypto/crypto.elf"), directory.resolve("crypto.elf"));
    List<Board> boards = Board.builder().board(file.toString()).buildAll();
    try (Board b = boards.get(1);
        Network network = Network.connect("none", boards)) {
      b.uart(0).type("hash sha1 -\n".repeat(2000));
      network.runFor(Duration.ofSeconds(12));
      assertThat(network.drops())
          .containsEntry(
              "a board does not read its serial line", b.uart(0).output().length() - 65_536L);
    } finally {
      boards.get(0).close();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void whatAHookThrowsReachesTheMethodThatRanItAndOnlyThat(int hooked) {
    try (Board first = webDemo(1);
        Board second = webDemo(2);
        Network network = Network.connect("user", first, second)) {
      IllegalStateException failure = new IllegalStateException("from the hook");
      List.of(first, second)
          .get(hooked)
          .onCall(
              "main",
              call -> {
                throw failure;
              });

      assertThatThrownBy(() -> network.runFor(SECOND)).isSameAs(failure);
      second.runFor(SECOND);
      first.runFor(SECOND);
      assertThat(network.ping("10.0.2.16", SECOND)).isTrue();
    }
  }

  @Test
  void boardsThatStandAtDifferentTimesKeepTheirDistance() {
    try (Board early = webDemo(1);
        Board late = webDemo(2)) {
      late.runFor(SECOND);
      try (Network network = Network.connect("user", early, late)) {
        network.runFor(Duration.ofSeconds(3));
        assertThat(early.time()).isCloseTo(Duration.ofSeconds(3), Duration.ofNanos(2000));
        assertThat(late.time()).isCloseTo(Duration.ofSeconds(4), Duration.ofNanos(2000));
      }
      early.runFor(SECOND);
      assertThat(late.time())
          .as("after the network has closed")
          .isLessThan(Duration.ofMillis(4001));
    }
  }

  @Test
  void namesTheBoardThatStops() {
    try (Board first = webDemo(1);
        Board second = webDemo(2);
        Network network = Network.connect("none", first, second)) {
      SimulatedBoard.unwrap(second).machine().exit(3);
      assertThatThrownBy(() -> network.runFor(SECOND))
          .isInstanceOf(ExpectationError.class)
          .hasMessageContaining("exited with status 3");
      assertThatThrownBy(() -> network.ping("10.0.2.15", SECOND))
          .hasMessageContaining("'user' network");
    }
  }
}
