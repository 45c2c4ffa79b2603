package org.frsim.devices.exif;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.frsim.core.device.Signal;
import org.frsim.devices.ChipRig;
import org.frsim.devices.gpio.Pin;
import org.junit.jupiter.api.Test;

/** The numbered steps are those of MB91403 manual 4.7.1. */
class ExternalInterfaceTest {
  private static final int RXDR = 0x01140000;
  private static final int TXDR = 0x01140004;
  private static final int RXR = 0x01140008;
  private static final int TXR = 0x0114000C;
  private static final int CR = 0x01140010;
  private static final int SR = 0x01140014;
  private static final int RXSR = 0x01140018;
  private static final int TXSR = 0x0114001C;

  private final ChipRig rig = ChipRig.withParts();
  private final HostEnd host = new HostEnd(rig.machine, rig.backplane.connectors().hostInterface());
  private final Signal dreq = rig.backplane.dmaRequest(1);

  @Test
  void step1TheHostWaitsForReceptionAndStopsWhenBothSidesAreFull() {
    byte[] data = random(2000);
    host.write(data);
    rig.passMicros(500);
    assertThat(rig.read32(RXSR)).isZero();
    assertThat(isActive(rig.pin("PB17"))).isFalse();

    rig.write32(CR, 1);
    assertThat(isActive(rig.pin("PB17"))).isTrue();
    rig.passMicros(500);
    assertThat(rig.read32(SR)).isEqualTo(0b10_10_00);
    assertThat(rig.read32(RXSR)).isEqualTo(1536 << 16);
    assertThat(isActive(rig.pin("PB17"))).isFalse();

    assertThat(readWords(191)).isEqualTo(Arrays.copyOf(data, 764));
    assertThat(isActive(rig.pin("PB17"))).as("while side A is being read").isFalse();
    readWords(1);
    rig.passMicros(500);
    assertThat(rig.read32(SR)).isEqualTo(0b10_01_00);
    assertThat(rig.read32(RXSR)).isEqualTo(768 << 16 | 464);
    assertThat(host.isWriting()).isFalse();
  }

  @Test
  void steps2And3APartSideIsReadOnceReceptionIsStoppedAndThenCleared() {
    rig.write32(CR, 1);
    send(new byte[] {1, 2, 3, 4, 5, 6});
    assertThat(rig.read32(RXSR)).isEqualTo(6);

    rig.write32(CR, 0);
    assertThat(rig.read32(RXSR)).isEqualTo(6 << 16);
    assertThat(readWords(2)).containsExactly(1, 2, 3, 4, 5, 6, 0, 0);
    rig.write32(CR, 4);
    assertThat(rig.read32(CR)).isZero();
    rig.write32(CR, 1);

    send(random(768));
    assertThat(rig.read32(SR)).isEqualTo(0b00_10_00);
    assertThat(rig.warnings()).isEmpty();
  }

  @Test
  void readingPastTheReadableSizeBreaksTheRule() {
    rig.write32(CR, 1);
    send(random(8));
    assertThat(rig.read32(RXDR)).isZero();
    assertThat(rig.warnings())
        .singleElement()
        .asString()
        .startsWith("exif-rx")
        .contains("AP_RXSIZE");
  }

  @Test
  void restartingWithoutAClearBreaksTheRule() {
    rig.write32(CR, 1);
    rig.write32(CR, 0);
    rig.write32(CR, 1);
    assertThat(rig.warnings()).singleElement().asString().startsWith("exif-rx").contains("RX_CLR");
  }

  @Test
  void step4EachFullSideRequestsDmaUntilItIsEmpty() {
    List<Boolean> edges = new ArrayList<>();
    dreq.onChange(edges::add);
    byte[] data = random(1536);
    rig.write32(CR, 0x81);
    send(data);

    ByteBuffer taken = ByteBuffer.allocate(1536);
    while (dreq.isHigh()) {
      taken.putInt(Objects.requireNonNull(rig.backplane.flyByPort(1)).take(4));
    }
    assertThat(taken.array()).isEqualTo(data);
    assertThat(edges).containsExactly(true, false, true, false);
  }

  @Test
  void step5AFullSideOrTheRegisterInterruptsUntilTheStatusIsRead() {
    rig.write32(CR, 0x31);
    send(random(766));
    assertThat(rig.interrupt(3)).isFalse();
    send(random(2));
    assertThat(rig.interrupt(3)).isTrue();
    rig.read32(SR);
    assertThat(rig.interrupt(3)).isFalse();

    host.writeRegister(0xBEEF);
    rig.await(() -> rig.interrupt(3));
    assertThat(rig.read32(RXR)).isEqualTo(0xBEEF0000);
    assertThat(rig.read32(SR) & 1).isOne();
    assertThat(rig.read32(SR) & 1).isZero();
  }

  @Test
  void steps6And9DataLeavesOnceSendingIsOnAndEmptinessInterrupts() {
    host.request(8);
    rig.write32(TXDR, 0x01020304);
    rig.write32(TXDR, 0x05060708);
    rig.passMicros(10);
    assertThat(rig.read32(TXSR)).isEqualTo(1528 << 16);
    assertThat(rig.read32(SR)).isEqualTo(0x40);
    assertThat(isActive(rig.pin("PB16"))).isFalse();

    rig.write32(CR, 0x42);
    assertThat(isActive(rig.pin("PB16"))).isTrue();
    assertThat(rig.interrupt(3)).isFalse();
    rig.await(() -> rig.interrupt(3));
    assertThat(host.take()).containsExactly(1, 2, 3, 4, 5, 6, 7, 8);
    assertThat(isActive(rig.pin("PB16"))).isFalse();
  }

  @Test
  void steps7And8ClearingDropsTheDataAndTheRegister() {
    rig.write32(CR, 2);
    rig.write32(TXDR, 1);
    rig.write32(TXR, 0x12340000);
    rig.write32(CR, 8 | 2);

    assertThat(isActive(rig.pin("PB16"))).isFalse();
    assertThat(List.of(rig.read32(CR), rig.read32(TXR), rig.read32(TXSR)))
        .containsExactly(2, 0, 0x06000000);
  }

  @Test
  void theSendRegisterIsReadOnceForEachWrite() {
    rig.write32(CR, 2);
    rig.write(TXR, 2, 0x1234);
    host.requestRegister();
    host.requestRegister();
    rig.passMicros(10);

    assertThat(host.takeRegister()).isEqualTo(0x1234);
    assertThat(host.hasRegister()).isFalse();
    assertThat(rig.read32(SR)).isEqualTo(2);
    assertThat(rig.read32(SR)).isZero();
  }

  @Test
  void anEmptySendFifoRequestsDmaUntilItIsFull() {
    rig.write32(CR, 0x102);
    int words = 0;
    while (dreq.isHigh()) {
      rig.write32(TXDR, words++);
    }
    assertThat(words).isEqualTo(384);
    assertThat(rig.read32(SR)).isEqualTo(0x80);

    host.request(1534);
    rig.passMicros(500);
    assertThat(dreq.isHigh()).isFalse();
    host.request(2);
    rig.await(dreq::isHigh);
  }

  @Test
  void eightBitsUseTheHighLanesAndTakeOddLengths() {
    rig.write32(CR, 0x203);
    rig.write32(TXR, 0x12340000);
    host.requestRegister();
    host.writeRegister(0xABCD);
    send(new byte[] {1, 2, 3});

    assertThat(rig.read32(RXR)).isEqualTo(0xAB000000);
    assertThat(rig.read32(RXSR)).isEqualTo(3);
    assertThat(host.takeRegister()).isEqualTo(0x1200);
  }

  @Test
  void sixteenBitsMoveAt88MegabitsASecond() {
    rig.write32(CR, 1);
    send(random(1536));
    assertThat(Math.round(1536 * 8e3 / (double) rig.machine.scheduler().nowNanos())).isEqualTo(88);
  }

  @Test
  void nothingMovesWhileThePinsArePortB() {
    rig.write32(CR, 0x401);
    host.write(random(4));
    rig.passMicros(100);
    assertThat(host.isWriting()).isTrue();
  }

  private boolean isActive(Pin request) {
    return !rig.pins().isHigh(request);
  }

  private void send(byte[] data) {
    host.write(data);
    rig.await(() -> !host.isWriting());
  }

  private byte[] readWords(int count) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * count);
    while (bytes.hasRemaining()) {
      bytes.putInt(rig.read32(RXDR));
    }
    return bytes.array();
  }

  private static byte[] random(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }
}
