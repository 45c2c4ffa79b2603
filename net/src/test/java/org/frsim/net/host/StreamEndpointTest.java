package org.frsim.net.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.frsim.net.TestClock;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class StreamEndpointTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final TestClock clock = new TestClock();
  private final List<byte[]> frames = new ArrayList<>();
  private final List<Long> times = new ArrayList<>();
  private final StreamEndpoint end =
      StreamEndpoint.listen(
          clock.scheduler, clock.log, new InetSocketAddress(LOOPBACK, 0), this::arrive);

  private void arrive(byte[] frame) {
    frames.add(frame);
    times.add(clock.scheduler.now());
  }

  @AfterEach
  void close() {
    end.close();
  }

  private Socket peer() throws IOException {
    return new Socket(LOOPBACK, Integer.parseInt(clock.notices.get(0).replaceAll(".*:", "")));
  }

  private static byte[] framed(int length) {
    return ByteBuffer.allocate(4 + length).putInt(length).array();
  }

  @Test
  void carriesFramesInPiecesAndDropsThoseOfNoPossibleSize() throws Exception {
    try (Socket peer = peer()) {
      for (byte piece : framed(42)) {
        peer.getOutputStream().write(piece);
        clock.pass(1);
      }
      for (int length : new int[] {0, 13, 9000, 1514}) {
        peer.getOutputStream().write(framed(length));
      }
      clock.await(() -> frames.size() == 2);
      assertThat(frames).extracting(frame -> frame.length).containsExactly(60, 1514);
      assertThat(clock.log.drops().values()).containsExactly(1L, 2L);
      end.receive(new byte[61]);
      assertThat(peer.getInputStream().readNBytes(65)).isEqualTo(framed(61));
    }
  }

  /** IEEE 802.3: with preamble, FCS and gap, a full frame takes 12,304 bit times. */
  @Test
  void holdsAFastPeerTo100MegabitsASecond() throws Exception {
    try (Socket peer = peer()) {
      for (int i = 0; i < 20; i++) {
        peer.getOutputStream().write(framed(1514));
      }
      clock.await(() -> frames.size() == 20);
      for (int i = 1; i < times.size(); i++) {
        assertThat(times.get(i) - times.get(i - 1)).isGreaterThanOrEqualTo(123_040);
      }
    }
  }

  @Test
  void hangsUpOnAnotherProtocolAndTakesTheNextPeer() throws Exception {
    try (Socket first = peer();
        Socket second = peer()) {
      first.getOutputStream().write("GET / HTTP/1.1\r\n".getBytes(StandardCharsets.US_ASCII));
      second.getOutputStream().write(framed(60));
      second.getOutputStream().write(framed(60), 0, 30);
    }
    clock.await(() -> clock.notices.size() == 3);
    assertThat(clock.notices.get(1)).contains("4-byte big-endian length");
    assertThat(frames).hasSize(1);
    assertThat(clock.log.drops()).containsEntry("the stream broke off within a frame", 2L);
  }

  @Test
  void aPeerThatNeverReadsLosesFramesButNotItsFraming() throws Exception {
    try (Socket peer = peer()) {
      peer.getOutputStream().write(framed(60));
      clock.await(() -> !frames.isEmpty());
      for (int i = 0; i < 50_000; i++) {
        end.receive(new byte[1514]);
      }
      assertThat(clock.log.drops()).containsOnlyKeys("the peer is not reading");
      long kept = 50_000 - clock.log.drops().get("the peer is not reading");
      FutureTask<Void> reading =
          new FutureTask<>(
              () -> {
                for (long i = 0; i < kept; i++) {
                  assertThat(peer.getInputStream().readNBytes(1518)).isEqualTo(framed(1514));
                }
                return null;
              });
      new Thread(reading).start();
      clock.await(reading::isDone);
      reading.get();
    }
  }

  @Test
  void aConnectedEndIsNoLongerLiveOnceItsPeerLeaves() throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
        StreamEndpoint client =
            StreamEndpoint.connect(
                clock.scheduler,
                clock.log,
                LOOPBACK.getHostAddress(),
                server.getLocalPort(),
                frames::add)) {
      assertThat(client.isLive()).isTrue();
      server.accept().close();
      clock.await(() -> !client.isLive());
      client.receive(new byte[60]);
      assertThat(clock.log.drops()).containsOnlyKeys("no peer is connected");
    }
  }
}
