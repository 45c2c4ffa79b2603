package org.frsim.app.parts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.util.Arrays;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class HostOutboxTest {
  private static final int FRAME_BYTES = 5;
  private static final int PINS = 28;

  @Test
  void aClientThatFallsFarBehindMissesChangesAndThenGetsEveryLevel()
      throws IOException, InterruptedException {
    HostOutbox outbox = new HostOutbox(28);
    try (Socket client = new Socket()) {
      outbox.connect(client);
      for (int change = 0; change < 1 << 19; change++) {
        outbox.addPinChange(new byte[] {0, (byte) (change % 2)});
      }
      outbox.addPinChange(new byte[] {PINS - 1, 1});

      byte[] sent = Objects.requireNonNull(outbox.take(client)).frames.toByteArray();
      int levels = sent.length - PINS * FRAME_BYTES;
      assertThat(levels).isBetween(1 << 20, (1 << 20) + FRAME_BYTES);
      assertThat(Arrays.copyOfRange(sent, levels, sent.length))
          .startsWith('P', 0, 2, 0, 1)
          .endsWith('P', 0, 2, PINS - 1, 1);
    }
  }
}
