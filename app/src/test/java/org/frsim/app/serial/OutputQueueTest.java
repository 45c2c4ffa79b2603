package org.frsim.app.serial;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.util.Arrays;
import java.util.Random;
import org.frsim.support.Daemon;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OutputQueueTest {
  private final OutputQueue outbox = new OutputQueue();
  private final byte[] flood = new byte[5 * OutputQueue.CAPACITY];

  @BeforeEach
  void fill() {
    new Random(1).nextBytes(flood);
  }

  @Test
  void losesNothingForAPeerThatReads() throws InterruptedException {
    ByteArrayOutputStream peer = new ByteArrayOutputStream();
    connect(peer);
    outbox.accept(flood);

    assertThat(outbox.drain()).isZero();
    assertThat(peer.toByteArray()).isEqualTo(flood);
  }

  @Test
  void keepsTheNewestBytesForAPeerThatComesLate() throws InterruptedException {
    outbox.accept(flood);
    ByteArrayOutputStream peer = new ByteArrayOutputStream();
    connect(peer);

    assertThat(outbox.drain()).isEqualTo(flood.length - OutputQueue.CAPACITY);
    assertThat(peer.toByteArray())
        .isEqualTo(Arrays.copyOfRange(flood, flood.length - OutputQueue.CAPACITY, flood.length));
  }

  @Test
  void waitsAtTheEndForItsFirstPeer() throws InterruptedException {
    outbox.accept(new byte[] {1, 2, 3});
    ByteArrayOutputStream peer = new ByteArrayOutputStream();
    Thread draining = Thread.currentThread();
    Daemon.start(
        "late",
        () -> {
          while (draining.getState() != Thread.State.TIMED_WAITING) {
            Thread.sleep(1);
          }
          connect(peer);
        });
    assertThat(outbox.drain()).isZero();
    assertThat(peer.toByteArray()).containsExactly(1, 2, 3);
  }

  @Test
  void givesUpOnAPeerThatNeverReads() throws IOException, InterruptedException {
    try (PipedInputStream unread = new PipedInputStream()) {
      connect(new PipedOutputStream(unread));
      outbox.accept(flood);

      assertThat(outbox.drain()).isGreaterThan(4L * OutputQueue.CAPACITY);
    }
  }

  private void connect(OutputStream peer) {
    outbox.setPeer(peer);
    Daemon.start("test", () -> outbox.sendTo(peer));
  }
}
