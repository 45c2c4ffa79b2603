package org.frsim.devices.i2c;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import org.frsim.devices.ChipRig;
import org.frsim.devices.i2c.Transfer.Outcome;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The flows of MB91403 manual 5.6 to 5.8. */
class ControllerTest {
  private static final int BSR = 0;
  private static final int BCR = 1;
  private static final int CCR = 2;
  private static final int ADR = 3;
  private static final int DAR = 4;
  private static final int CSR = 5;
  private static final int BC2R = 7;

  private static final int BB = 0x80;
  private static final int RSC = 0x40;
  private static final int AL = 0x20;
  private static final int LRB = 0x10;
  private static final int TRX = 0x08;
  private static final int AAS = 0x04;
  private static final int GCA = 0x02;
  private static final int FBT = 0x01;

  private static final int BER = 0x80;
  private static final int ENABLES = 0x42;
  private static final int SCC = 0x20;
  private static final int MSS = 0x10;
  private static final int ACK = 0x08;
  private static final int GCAA = 0x04;
  private static final int INT = 0x01;

  private static final int OWN = 0x21;
  private static final int EEPROM = 0x50 << 1;

  private ChipRig rig = ChipRig.withParts();
  private final OutsideMasterEnd outside = new OutsideMasterEnd(rig.backplane.connectors().i2c());

  /** 5.6.8, with m = 164 for 100 kHz. */
  @BeforeEach
  void initialize() {
    write(ADR, OWN);
    write(CSR, 163 >> 5);
    write(CCR, 0x20 | (163 & 31));
    control(0);
  }

  @Test
  void masterWritesAByte() {
    assertThat(send(EEPROM, 0)).isEqualTo(BB | TRX | FBT);
    assertThat(read(BC2R) & 0x10).as("SCL while INT is set").isZero();
    assertThat(send(0x12, 0)).isEqualTo(BB | TRX);
    stop();
    assertThat(List.of(read(BSR), read(BCR), read(BC2R))).containsExactly(0, ENABLES, 0x30);
    assertThat(rig.warnings()).isEmpty();
  }

  @Test
  void masterReadsAfterARepeatedStart() {
    rig.eeprom.load(new byte[] {0, 0x5A, (byte) 0xC3});
    send(EEPROM, 0);
    send(0, 0);
    send(1, 0);
    assertThat(send(EEPROM | 1, SCC)).isEqualTo(BB | RSC | FBT);
    assertThat(step(MSS | ACK)).isEqualTo(BB);
    assertThat(read(DAR)).isEqualTo(0x5A);
    assertThat(step(MSS)).isEqualTo(BB | LRB);
    assertThat(read(DAR)).isEqualTo(0xC3);
    stop();
    assertThat(rig.warnings()).isEmpty();
  }

  @Test
  void nobodyAcknowledgesAnAbsentAddress() {
    assertThat(send(0x33 << 1, 0) & LRB).isEqualTo(LRB);
  }

  @Test
  void aStopIsIgnoredBeforeTheInterruptAndAStartWaitsForItsOwnStop() {
    write(DAR, EEPROM);
    control(MSS);
    control(0);
    assertThat(read(BCR) & MSS).isEqualTo(MSS);
    rig.await(() -> rig.interrupt(4));

    control(0);
    assertThat(send(EEPROM, 0)).isEqualTo(BB | TRX | FBT);
  }

  @Test
  void slaveReceivesAndHoldsTheMasterMeanwhile() {
    outside.begin(Transfer.of(OWN, new byte[] {0x11, 0x22, 0x33}, 0));
    assertThat(step(0)).isEqualTo(BB | AAS | FBT);
    rig.passMicros(5000);
    assertThat(read(DAR)).isEqualTo(OWN << 1);
    assertThat(step(ACK)).isEqualTo(BB | AAS);
    assertThat(read(DAR)).isEqualTo(0x11);
    assertThat(step(0)).isEqualTo(BB | LRB | AAS);
    control(0);

    assertThat(result().outcome()).isEqualTo(Outcome.DATA_REFUSED);
    assertThat(result().written()).isOne();
    assertThat(read(BSR)).isZero();
  }

  @Test
  void slaveSendsUntilTheMasterDeclines() {
    outside.begin(Transfer.of(OWN, new byte[] {7}, 2).fast());
    step(0);
    step(ACK);
    assertThat(step(0)).isEqualTo(BB | RSC | TRX | AAS | FBT);
    write(DAR, 0x81);
    assertThat(step(0)).isEqualTo(BB | TRX | AAS);
    write(DAR, 0x7E);
    assertThat(step(0)).isEqualTo(BB | LRB | AAS);
    control(0);
    assertThat(result().read()).containsExactly(0x81, 0x7E);
  }

  @Test
  void aGeneralCallIsTakenOnlyWithGcaa() {
    outside.begin(Transfer.of(0, new byte[] {6}, 0));
    assertThat(result().outcome()).isEqualTo(Outcome.ADDRESS_REFUSED);
    assertThat(rig.interrupt(4)).isFalse();

    outside.begin(Transfer.of(0, new byte[] {6}, 0));
    assertThat(step(GCAA)).isEqualTo(BB | GCA | FBT);
    step(GCAA | ACK);
    assertThat(read(DAR)).isEqualTo(6);
  }

  @Test
  void theLoserOfArbitrationCanBeAddressedInTheSameByte() {
    outside.begin(Transfer.of(OWN, new byte[] {9}, 0).contending().fast());
    assertThat(send(EEPROM, 0)).isEqualTo(BB | AL | AAS | FBT);
    assertThat(read(BCR) & MSS).isZero();
    assertThat(step(ACK)).isEqualTo(BB | AAS);
    control(0);
    assertThat(result().outcome()).isEqualTo(Outcome.DONE);
  }

  @Test
  void theLowerDataWinsArbitration() {
    outside.begin(Transfer.of(0x50, new byte[] {0x41}, 0).contending());
    assertThat(send(EEPROM, 0)).isEqualTo(BB | TRX | FBT);
    assertThat(send(0x40, 0)).isEqualTo(BB | TRX);
    assertThat(result().outcome()).isEqualTo(Outcome.ARBITRATION_LOST);
  }

  @Test
  void aStartOnABusyBusLosesAndInterruptsAtTheNinthClock() {
    outside.begin(Transfer.of(0x50, new byte[2], 0));
    rig.passMicros(30);
    control(MSS);
    assertThat(List.of(read(BSR) & AL, read(BCR))).containsExactly(AL, ENABLES);
    rig.await(() -> rig.interrupt(4));
    control(0);
    assertThat(read(BSR)).isEqualTo(BB);
    assertThat(result().outcome()).isEqualTo(Outcome.DONE);
  }

  @Test
  void aStartDuringATransferThatBeganWhileDisabledLosesWithNoInterrupt() {
    int clock = read(CCR);
    write(CCR, 0);
    outside.begin(Transfer.of(0x50, new byte[2], 0));
    rig.passMicros(30);
    write(CCR, clock);
    control(MSS);

    assertThat(result().outcome()).isEqualTo(Outcome.DONE);
    assertThat(List.of(read(BSR), read(BCR))).containsExactly(AL, ENABLES);
  }

  @Test
  void aStopInsideAByteIsABusErrorFromWhichItRecovers() {
    outside.begin(Transfer.of(OWN, new byte[] {0x55}, 0).cutAfter(12));
    step(0);
    assertThat(step(ACK)).isZero();
    assertThat(List.of(read(BCR), read(CCR) & 0x20)).containsExactly(BER | 0x40, 0);
    assertThat(result().outcome()).isEqualTo(Outcome.BUS_ERROR);

    write(BCR, 0x40);
    assertThat(rig.interrupt(4)).isFalse();
    initialize();
    assertThat(send(EEPROM, 0)).isEqualTo(BB | TRX | FBT);
  }

  @Test
  void aStopWithNoStartBeforeItIsABusError() {
    for (int forcedLow : new int[] {1, 3, 2}) {
      write(BC2R, forcedLow);
    }
    assertThat(read(BCR) & BER).isZero();
    write(BC2R, 0);
    assertThat(read(BCR) & BER).isEqualTo(BER);
  }

  @Test
  void withoutItsClockItDoesNotAnswerItsAddress() {
    rig.backplane.busClock().setPeriod(0);
    outside.begin(Transfer.of(OWN, new byte[] {1}, 0));
    assertThat(result().outcome()).isEqualTo(Outcome.ADDRESS_REFUSED);
    assertThat(rig.interrupt(4)).isFalse();
  }

  @Test
  void forcedClocksFreeASlaveThatHoldsSdaLow() {
    rig.eeprom.load(new byte[] {0});
    send(EEPROM | 1, 0);
    write(CCR, 0);
    initialize();
    control(MSS);
    assertThat(List.of(read(BSR), read(BC2R))).containsExactly(AL, 0x10);

    int clocks = 0;
    for (; (read(BC2R) & 0x20) == 0; clocks++) {
      write(BC2R, 1);
      write(BC2R, 0);
    }
    write(BC2R, 2);
    write(BC2R, 0);
    assertThat(clocks).isEqualTo(8);
    assertThat(read(BCR) & BER).isEqualTo(BER);
    initialize();
    assertThat(send(EEPROM, 0)).isEqualTo(BB | TRX | FBT);
  }

  @Test
  void writingOnesToTheFlagsChangesNothing() {
    send(EEPROM, 0);
    control(BER | MSS | INT);
    rig.passMicros(500);
    assertThat(List.of(read(BSR), read(BCR))).containsExactly(BB | TRX | FBT, ENABLES | MSS | INT);
  }

  @ParameterizedTest
  @CsvSource({
    "0x20, 0, 132",
    "0x3F, 0, 194",
    "0x68, 0, 15",
    "0x7F, 0, 50",
    "0x23, 5, 330",
    "0x75, 1, 83"
  })
  void aBitTakesTheManualsCycles(int clockControl, int extension, long cycles) {
    write(CSR, extension);
    write(CCR, clockControl);
    send(EEPROM, 0);
    long before = rig.backplane.busClock().cycles();
    send(0, 0);
    assertThat(rig.backplane.busClock().cycles() - before).isEqualTo(9 * cycles);
  }

  @ParameterizedTest
  @CsvSource({
    "33000000, 0x23, 5, ''",
    "33000000, 0x22, 5, over the mode's 100000",
    "33000000, 0x75, 1, ''",
    "33000000, 0x74, 1, over the mode's 400000",
    "14000000, 0x24, 0, ''",
    "13900000, 0x24, 0, under 14 MHz",
    "14000000, 0x67, 0, m = 8"
  })
  void theClockRule(long busHertz, int clockControl, int extension, String warning) {
    rig = ChipRig.withParts(busHertz);
    write(CSR, extension);
    write(CCR, clockControl);
    send(EEPROM, 0);
    if (warning.isEmpty()) {
      assertThat(rig.warnings()).isEmpty();
    } else {
      assertThat(rig.warnings())
          .singleElement()
          .asString()
          .startsWith("i2c-clock")
          .contains(warning);
    }
  }

  @ParameterizedTest
  @CsvSource({"3, 0x77, 0", "3, 0x78, 1", "3, 0x7B, 1", "3, 0x7C, 0", "1, 0x20, 1", "1, 0x30, 0"})
  void theControlRule(int register, int value, int warnings) {
    write(register, value);
    assertThat(rig.warnings()).hasSize(warnings).allMatch(text -> text.startsWith("i2c-control"));
  }

  @Test
  void sendingATenBitAddressBreaksTheControlRule() {
    send(0xF2, 0);
    assertThat(rig.warnings())
        .singleElement()
        .asString()
        .startsWith("i2c-control")
        .contains("0x79");
  }

  private int send(int value, int flags) {
    write(DAR, value);
    return step(MSS | flags);
  }

  /** Clears INT, waits for the next interrupt and returns BSR. */
  private int step(int flags) {
    control(flags);
    rig.await(() -> rig.interrupt(4));
    return read(BSR);
  }

  private void stop() {
    control(0);
    rig.await(() -> (read(BSR) & BB) == 0);
  }

  private Transfer.Result result() {
    rig.await(() -> outside.result() != null);
    return Objects.requireNonNull(outside.result());
  }

  private void control(int flags) {
    write(BCR, ENABLES | flags);
  }

  private int read(int register) {
    return rig.read(0x010F0000 + register, 1);
  }

  private void write(int register, int value) {
    rig.write(0x010F0000 + register, 1, value);
  }
}
