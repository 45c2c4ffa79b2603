package org.frsim.devices.dma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.ChipRig.ICR_OF_VECTOR_0;
import static org.frsim.devices.ChipRig.RAM;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.frsim.core.bus.Bus;
import org.frsim.core.device.Signal;
import org.frsim.devices.ChipRig;
import org.frsim.devices.FlyByPort;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** With no memory interface on the rig, each access takes one cycle. */
class DmaTest {
  private static final int DMACA = 0x200;
  private static final int DMACB = 0x204;
  private static final int DMACR = 0x240;
  private static final int DMASA = 0x1000;
  private static final int DMADA = 0x1004;
  private static final int HRCL = 0x45;

  private static final int DENB = 1 << 31;
  private static final int PAUS = 1 << 30;
  private static final int STRG = 1 << 29;
  private static final int DREQ_HIGH = 0x0E << 24;
  private static final int DREQ_LOW = 0x0F << 24;
  private static final int SINGLE = 1 << 16;

  private static final int BURST = 1 << 28;
  private static final int DEMAND = 2 << 28;
  private static final int WORDS = 2 << 26 | 0x0404;
  private static final int RELOAD_COUNT = 1 << 23;
  private static final int ERIE = 1 << 20;
  private static final int EDIE = 1 << 19;

  private static final int FROM = RAM;
  private static final int TO = RAM + 0x4000;
  private static final int VECTOR = 31;
  private static final int ENDED = 3;

  private final ChipRig rig = ChipRig.peripherals();
  private final Signal dreq = rig.backplane.dmaRequest(0);

  /** The address of each write by DMA, less {@link #TO}. */
  private final List<Integer> writes = new ArrayList<>();

  @BeforeEach
  void fillSourceAndEnable() {
    for (int i = 0; i < 256; i++) {
      rig.write8(FROM + i, i);
    }
    rig.bus.addWatch(
        new Bus.Watch(TO, 0x4000, false, true, (at, size, value, write) -> writes.add(at - TO)));
    rig.write8(DMACR, 0x80);
  }

  /** The burst example of core manual 6.9.5. */
  @Test
  void burstMovesTheWholeCountOnOneEdge() {
    start(0, BURST | WORDS | EDIE, DREQ_HIGH | SINGLE | 4);
    dreq.pulse();
    rig.pass(8);
    assertThat(rig.requests(VECTOR)).as("before the last write is over").isFalse();
    rig.pass(1);

    assertThat(writes).containsExactly(0, 4, 8, 12);
    assertThat(rig.read32(TO + 12)).isEqualTo(0x0C0D0E0F);
    assertThat(rig.read32(DMACA)).isEqualTo(DREQ_HIGH | SINGLE);
    assertThat(rig.read32(DMASA)).isEqualTo(FROM + 16);
    assertThat(status(0)).isEqualTo(ENDED);
    assertThat(rig.requests(VECTOR)).isTrue();
    rig.write32(DMACB, BURST | WORDS | EDIE);
    assertThat(rig.requests(VECTOR)).isFalse();
    assertThat(rig.broken()).isEmpty();
  }

  /** The demand example. */
  @Test
  void demandGoesOnWhileTheLevelLasts() {
    rig.bus.addWatch(
        new Bus.Watch(TO + 4, 4, false, true, (at, size, value, w) -> dreq.set(false)));
    start(0, DEMAND | WORDS, DREQ_HIGH | 5 << 16 | 3);
    dreq.set(true);
    rig.pass(100);
    assertThat(rig.read16(DMACA + 2)).isEqualTo(1);

    dreq.set(true);
    rig.pass(100);
    assertThat(writes).containsExactly(0, 4, 8);
    assertThat(status(0)).isEqualTo(ENDED);
  }

  /** The block example, then step mode, then the block size of 0. */
  @ParameterizedTest
  @CsvSource({"2, 2", "1, 1", "0, 16"})
  void eachFallingEdgeMovesOneBlock(int blockField, int words) {
    start(0, WORDS, DREQ_LOW | blockField << 16 | 2);
    for (int blocks = 1; blocks <= 2; blocks++) {
      dreq.set(true);
      rig.pass(100);
      assertThat(status(0)).isZero();
      dreq.set(false);
      rig.pass(100);
      assertThat(writes).hasSize(blocks * words);
    }
    assertThat(status(0)).isEqualTo(ENDED);
  }

  /** The priority examples: channel 0 asks while channel 1 moves its first word. */
  @ParameterizedTest
  @CsvSource({"0x80, 1001", "0x90, 1010"})
  void priorityIsFixedOrRotates(int control, String order) {
    rig.write8(DMACR, control);
    rig.bus.addWatch(
        new Bus.Watch(TO + 0x100, 4, false, true, (at, size, value, w) -> dreq.set(true)));
    start(0, BURST | WORDS, DREQ_HIGH | SINGLE | 2);
    start(1, BURST | WORDS, STRG | SINGLE | 2);
    rig.pass(100);

    assertThat(writes.stream().map(at -> at >> 8))
        .isEqualTo(order.chars().map(c -> c - '0').boxed().toList());
  }

  @Test
  void lowerChannelsGoFirst() {
    for (int channel = 4; channel >= 0; channel--) {
      start(channel, WORDS | EDIE, STRG | SINGLE | 1);
    }
    rig.pass(100);

    assertThat(writes).containsExactly(0, 0x100, 0x200, 0x300, 0x400);
    assertThat(rig.requests(VECTOR + 4)).isTrue();
  }

  @Test
  void aCountOfZeroIs65536AndItsBusTimeComesOutOfTheCpus() {
    start(2, BURST, STRG | SINGLE);
    rig.run(200_000);

    assertThat(writes).hasSize(65536);
    // The idle loop is two instructions in three cycles.
    assertThat(rig.machine.cpu().instructions * 3 / 2 + 2 * 65536).isBetween(199_997L, 200_003L);
  }

  @Test
  void addressesStepEitherWayByAnyAmount() {
    rig.write32(DMASA, FROM + 0x21);
    rig.write32(DMADA, TO);
    rig.write32(DMACB, BURST | 1 << 26 | 1 << 25 | 0x1002);
    rig.write32(DMACA, DENB | STRG | SINGLE | 2);
    rig.pass(100);

    assertThat(rig.read32(TO)).isEqualTo(0x20211011);
    assertThat(rig.read32(DMASA)).isEqualTo(FROM + 1);
  }

  @Test
  void reloadRestoresWhatItIsAskedToAndStaysEnabled() {
    start(0, BURST | WORDS | RELOAD_COUNT | 1 << 21, DREQ_HIGH | SINGLE | 2);
    for (int i = 0; i < 2; i++) {
      dreq.pulse();
      rig.pass(100);
    }

    assertThat(writes).containsExactly(0, 4, 0, 4);
    assertThat(rig.read32(DMASA)).isEqualTo(FROM + 16);
    assertThat(rig.read32(DMACA)).isEqualTo(DENB | DREQ_HIGH | SINGLE | 2);
    assertThat(status(0)).isEqualTo(ENDED);
  }

  @Test
  void pausingByReadModifyWriteKeepsTheReloadValue() {
    start(0, WORDS | RELOAD_COUNT | 1 << 22, STRG | SINGLE | 2);
    rig.pass(100);
    rig.write32(DMACA, rig.read32(DMACA) | PAUS | STRG);
    rig.pass(100);
    assertThat(writes).hasSize(1);
    assertThat(status(0)).isEqualTo(4);

    rig.write8(DMACA, 0x80);
    rig.pass(100);
    assertThat(rig.read16(DMACA + 2)).isEqualTo(2);
    assertThat(rig.read32(DMASA)).isEqualTo(FROM);
    assertThat(rig.broken()).isEmpty();
  }

  @Test
  void haltHoldsRequestsAndDisablingDropsThem() {
    rig.write8(DMACR, 0x82);
    start(0, WORDS, STRG | SINGLE | 2);
    rig.pass(100);
    assertThat(writes).isEmpty();
    rig.write8(DMACR, 0x80);
    rig.pass(100);
    assertThat(writes).hasSize(1);

    rig.write8(DMACR, 0x00);
    start(1, WORDS, STRG | SINGLE | 1);
    rig.write8(DMACR, 0x80);
    rig.pass(100);
    assertThat(writes).hasSize(1);
    assertThat((rig.read32(DMACA) | rig.read32(DMACA + 8)) & DENB).isZero();
  }

  /** A timer underflows 21 cycles into a burst. */
  @ParameterizedTest
  @CsvSource({"21, 10", "20, 100"})
  void anInterruptAboveHrclSuspendsABurstUntilItIsCleared(int cancelLevel, int moved) {
    rig.write8(HRCL, cancelLevel);
    rig.write8(ICR_OF_VECTOR_0 + 26, 20);
    rig.write16(0x58, 9);
    rig.write16(0x5E, 0x0B);
    start(0, BURST | WORDS, STRG | SINGLE | 100);
    rig.pass(1000);
    assertThat(writes).hasSize(moved);

    rig.write16(0x5E, 0);
    rig.pass(1000);
    assertThat(writes).hasSize(100);
  }

  @Test
  void anNmiSuspendsTransfersUntilMhaltiIsCleared() {
    rig.deliver("extint.nmi", 0);
    rig.backplane.interrupt(15).set(false);
    start(0, WORDS, STRG | SINGLE | 1);
    rig.pass(100);
    assertThat(writes).isEmpty();

    rig.write8(HRCL, 0x1F);
    rig.pass(100);
    assertThat(writes).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"3, 1", "2, 3"})
  void anAddressOverflowIsAnErrorUnlessTheCountEndsWithIt(int count, int status) {
    rig.write32(DMASA, -8);
    rig.write32(DMADA, TO);
    rig.write32(DMACB, BURST | WORDS | ERIE);
    rig.write32(DMACA, DENB | STRG | SINGLE | count);
    rig.pass(100);

    assertThat(writes).hasSize(2);
    assertThat(status(0)).isEqualTo(status);
    assertThat(rig.requests(VECTOR)).isEqualTo(status != ENDED);
  }

  @Test
  void flyByMovesFromThePortToTheDestinationAddressAndNotBack() {
    Deque<Integer> fifo = new ArrayDeque<>(List.of(11, 22));
    List<Integer> wordsAtEnd = new ArrayList<>();
    rig.backplane.dmaEnd(0).onChange(high -> wordsAtEnd.add(fifo.size()));
    rig.backplane.connectFlyBy(
        0,
        new FlyByPort() {
          @Override
          public int take(int size) {
            return fifo.remove();
          }
        });
    start(0, 2 << 30 | BURST | WORDS, STRG | SINGLE | 2);
    rig.pass(3);
    assertThat(rig.read32(TO + 4)).isEqualTo(22);
    assertThat(rig.read32(DMASA)).isEqualTo(FROM);

    start(0, 1 << 30 | BURST | WORDS, STRG | SINGLE | 2);
    rig.pass(3);
    assertThat(fifo).isEmpty();
    assertThat(wordsAtEnd).containsExactly(0, 0, 0, 0);
  }

  @Test
  void theStopLineEndsAChannelWithAnError() {
    start(0, DEMAND | WORDS | ERIE, DREQ_HIGH | 9);
    rig.backplane.dmaStop(0).pulse();
    rig.pass(2);

    assertThat(status(0)).isEqualTo(2);
    assertThat(rig.read32(DMACA) & DENB).isZero();
    assertThat(rig.requests(VECTOR)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0, 0x14", "1, 0x15", "2, 0x18", "3, 0x19"})
  void anExternalInterruptTriggersAndIsCleared(int pin, int select) {
    rig.write16(0x42, 0x5555);
    rig.write16(0x40, 1 << pin);
    start(3, WORDS, select << 24 | SINGLE | 5);
    rig.backplane.externalInterrupt(pin).pulse();
    rig.pass(100);

    assertThat(writes).hasSize(1);
    assertThat(rig.read8(0x40)).isZero();
    assertThat(rig.broken()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0, 0x16, 5", "1, 0x17, 5", "2, 0x1A, 0"})
  void aTimerPacesStepsWhileTheCpuIdlesWithInterruptsOff(int timer, int select, int steps) {
    rig.program("idle: bra idle");
    rig.write16(0x48 + 8 * timer, 49);
    rig.write16(0x4E + 8 * timer, 0x1B);
    start(4, WORDS, select << 24 | SINGLE | 100);
    rig.run(550);

    assertThat(writes).hasSize(steps);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aUartSendsAndReceivesByDmaUntilAnError(int uart) {
    int base = 0x60 + 8 * uart;
    List<Integer> sent = rig.listen("uart" + uart + ".tx");
    rig.write8(base + 7, 3);
    rig.write8(base + 2, 0x17);
    rig.write8(base + 6, 0);
    rig.write8(base, 0x03);
    start(2, FROM, base + 1, 0x0100, (0x12 + uart) << 24 | SINGLE | 4);
    start(3, base + 1, TO, 0x0001, (0x10 + uart) << 24 | SINGLE | 9);
    rig.deliver("uart" + uart + ".rx", 9, 8, 7, 6);
    rig.pass(2000);
    assertThat(sent).containsExactly(0, 1, 2, 3);
    assertThat(rig.read32(TO)).isEqualTo(0x09080706);

    rig.deliver("uart" + uart + ".sin", new int[10]);
    rig.pass(2000);
    assertThat(status(3)).isEqualTo(2);
    assertThat(writes).hasSize(4);
    assertThat(rig.broken()).isEmpty();
  }

  @Test
  void aTimerReadByABurstMovesOnBetweenReads() {
    rig.write16(0x48, 100);
    rig.write16(0x4E, 0x03);
    start(2, 0x4A, TO, BURST | 1 << 26 | 0x0002, STRG | SINGLE | 2);
    rig.pass(100);

    assertThat(rig.read32(TO)).isEqualTo(100 << 16 | 99);
  }

  private void start(int channel, int controlB, int controlA) {
    start(channel, FROM, TO + 0x100 * channel, controlB, controlA);
  }

  private void start(int channel, int from, int to, int controlB, int controlA) {
    rig.write32(DMASA + 8 * channel, from);
    rig.write32(DMADA + 8 * channel, to);
    rig.write32(DMACB + 8 * channel, controlB);
    rig.write32(DMACA + 8 * channel, DENB | controlA);
  }

  private int status(int channel) {
    return rig.read32(DMACB + 8 * channel) >>> 16 & 7;
  }
}
