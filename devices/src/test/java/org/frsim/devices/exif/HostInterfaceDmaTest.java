package org.frsim.devices.exif;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The FIFOs served by DMA channel 1 on the whole chip (MB91403 manual 1.7.4, 4.2 and 4.7.1). */
class HostInterfaceDmaTest {
  private static final int RXDR = 0x01140000;
  private static final int TXDR = 0x01140004;
  private static final int CR = 0x01140010;
  private static final int RXSR = 0x01140018;
  private static final int TXSR = 0x0114001C;
  private static final int DMACA1 = 0x208;
  private static final int DMACB1 = 0x20C;

  private static final int RECEIVE_BY_DMA = 0x081;
  private static final int SEND_BY_DMA = 0x102;
  private static final int FLY_BY_DEMAND = 0xA8000004;
  private static final int ENDED = 3;
  private static final int SIDE = 768;

  private final ChipRig test = ChipRig.setUp().atFullSpeed();
  private final HostEnd host =
      new HostEnd(test.machine, test.backplane.connectors().hostInterface());

  @BeforeEach
  void enableTheController() {
    test.write8(0x240, 0x80);
  }

  @AfterEach
  void noRuleIsBroken() {
    assertThat(test.broken()).isEmpty();
  }

  /** Five sides are more than the FIFO holds, so the host can only finish if DMA keeps up. */
  @ParameterizedTest
  @CsvSource({"0xA8000004,0x000", "0xA8000004,0x200", "0x28000004,0x000"})
  void demandTransfersEmptyEachSideAsItFills(long controlB, int width) {
    byte[] data = random(5 * SIDE);
    startChannel(RXDR, ChipRig.RAM, (int) controlB, 1, data.length / 4);
    test.bus.write(CR, 4, width | RECEIVE_BY_DMA);
    host.write(data);
    passMillisecond();

    assertThat(status()).isEqualTo(ENDED);
    assertThat(ram(data.length)).isEqualTo(data);
  }

  @Test
  void aBurstThatReloadsItsCountTakesOneSideForEachEdge() {
    byte[] data = random(3 * SIDE);
    test.bus.write(CR, 4, RECEIVE_BY_DMA & 1);
    host.write(data);
    passMillisecond();
    assertThat(test.bus.read(RXSR, 4)).as("both sides are full").isEqualTo((2 * SIDE) << 16);

    startChannel(RXDR, ChipRig.RAM, 0x98800004, 8, SIDE / 4 / 8);
    test.bus.write(CR, 4, RECEIVE_BY_DMA);
    passMillisecond();

    assertThat(ram(data.length)).isEqualTo(data);
    assertThat(test.bus.read(RXSR, 4)).isZero();
  }

  @Test
  void aSideThatIsNotFullIsLeftForTheCpu() {
    byte[] data = random(SIDE + 4);
    startChannel(RXDR, ChipRig.RAM, FLY_BY_DEMAND, 1, 2 * SIDE / 4);
    test.bus.write(CR, 4, RECEIVE_BY_DMA);
    host.write(data);
    passMillisecond();
    assertThat(status()).isZero();
    assertThat(test.bus.read(DMACA1, 4) & 0xFFFF).as("words left to move").isEqualTo(SIDE / 4);

    test.bus.write(CR, 4, RECEIVE_BY_DMA & ~1);
    assertThat(test.bus.read(RXSR, 4)).isEqualTo(4 << 16);
    test.bus.write(ChipRig.RAM + SIDE, 4, test.bus.read(RXDR, 4));
    assertThat(ram(data.length)).isEqualTo(data);
  }

  @Test
  void demandTransfersRefillTheSendFifoEachTimeItIsEmpty() {
    byte[] data = random(4000);
    test.load(ChipRig.RAM, data);
    startChannel(ChipRig.RAM, TXDR, 0x28000400, 1, data.length / 4);
    test.bus.write(CR, 4, SEND_BY_DMA);
    passMillisecond();
    assertThat(test.bus.read(TXSR, 4)).as("room").isZero();
    assertThat(test.bus.read(DMACA1, 4) & 0xFFFF).isEqualTo((data.length - 2 * SIDE) / 4);

    host.request(data.length);
    passMillisecond();
    assertThat(status()).isEqualTo(ENDED);
    assertThat(host.take()).isEqualTo(data);
  }

  /** Enabled, and triggered by DREQ's high level or rising edge. */
  private void startChannel(int source, int destination, int controlB, int block, int count) {
    test.bus.write(0x1008, 4, source);
    test.bus.write(0x100C, 4, destination);
    test.bus.write(DMACB1, 4, controlB);
    test.bus.write(DMACA1, 4, 0x8E000000 | block << 16 | count);
  }

  private int status() {
    return test.bus.read(DMACB1, 4) >>> 16 & 7;
  }

  private void passMillisecond() {
    test.passTicks(test.machine.scheduler().toTicks(1_000_000));
  }

  private byte[] ram(int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) test.read8(ChipRig.RAM + i);
    }
    return bytes;
  }

  private static byte[] random(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }
}
