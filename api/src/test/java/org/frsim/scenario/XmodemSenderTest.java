package org.frsim.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Covers what a real receiver cannot be made to do. {@code XmodemTest} runs against lrzsz. */
class XmodemSenderTest {
  private static final String ACK = "\6";
  private static final String NAK = "\25";
  private static final String CAN = "\30";

  @Test
  void computesTheStandardCheckValue() {
    assertThat(XmodemSender.crc16("123456789".getBytes(StandardCharsets.US_ASCII)))
        .isEqualTo(0x31c3);
  }

  @Test
  void ignoresALetterCInTextAndRepeatsARefusedBlock() {
    Receiver receiver = new Receiver("Connect now" + NAK, NAK, ACK, NAK, ACK);
    new XmodemSender(receiver).sendXmodem(new byte[] {1, 2}, 1024);
    // 1 + 2 + 126 * 0x1a is 0xccf.
    String block = "0101fe0102" + "1a".repeat(126) + "cf";
    assertThat(receiver.received).containsExactly(block, block, "04", "04");
  }

  @Test
  void aRequestThatCrossesTheFirstBlockDoesNotRepeatIt() {
    Receiver receiver = new Receiver("C", "C" + ACK, ACK);
    new XmodemSender(receiver).sendXmodem(new byte[1], 128);
    assertThat(receiver.received).hasSize(2);
  }

  @Test
  void failsWhenCancelledOrRefusedTooOften() {
    assertThatThrownBy(
            () -> new XmodemSender(new Receiver("C", CAN + CAN)).sendYmodem("a", new byte[1], 1024))
        .hasMessageContaining("cancelled");
    String[] refusals = Collections.nCopies(11, NAK).toArray(String[]::new);
    assertThatThrownBy(() -> new XmodemSender(new Receiver(refusals)).sendXmodem(new byte[1], 128))
        .hasMessageContaining("refused it 10 times");
  }

  @Test
  void theReceiverMayCancelOnceItHasAllThatItNeeds() {
    Receiver receiver = new Receiver("C", ACK, CAN + CAN);
    new XmodemSender(receiver, 256).sendXmodem(new byte[1000], 128);
    assertThat(receiver.received).hasSize(2);
    assertThatThrownBy(
            () ->
                new XmodemSender(new Receiver("C", ACK, CAN + CAN), 257)
                    .sendXmodem(new byte[1000], 128))
        .hasMessageContaining("cancelled");
  }

  /** Starts with its first text, and gives the next one after each message. */
  private static final class Receiver implements XmodemSender.SerialLine {
    final List<String> received = new ArrayList<>();
    private final String[] answers;
    private String pending;

    Receiver(String... answers) {
      this.answers = answers;
      pending = answers[0];
    }

    @Override
    public void send(byte[] bytes) {
      received.add(HexFormat.of().formatHex(bytes));
      pending += answers[received.size()];
    }

    @Override
    public int awaitAny(String description, int... wanted) {
      char next = pending.charAt(0);
      pending = pending.substring(1);
      return IntStream.of(wanted).anyMatch(value -> value == next)
          ? next
          : awaitAny(description, wanted);
    }

    @Override
    public boolean staysQuiet(Duration time) {
      return pending.isEmpty();
    }
  }
}
