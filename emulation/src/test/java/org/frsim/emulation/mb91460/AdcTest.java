package org.frsim.emulation.mb91460;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.frsim.emulation.board.BoardException;
import org.frsim.emulation.board.TestBoard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdcTest {
  private static final int ADCS1 = 0x1A4;
  private static final int ADCS0 = 0x1A5;
  private static final int ADCR = 0x1A6;
  private static final int CONVERSION = 40 + 10 * 4 + 4;

  private static TestBoard scanning(String levels, int mode) {
    TestBoard rig = TestBoard.blank("{extends: mb91f465x, analog: {" + levels + "}}");
    rig.writeHalf(0x1A8, 4 << 10 | 40);
    rig.writeHalf(0x1AA, 0x090A);
    rig.write8(ADCS0, mode);
    return rig;
  }

  @ParameterizedTest
  @CsvSource({"2.5V, 512", "1250 mV, 256", "75%, 768", "5 v, 1023", "0x155, 341", "7, 7"})
  void convertsTheLevelInItsTime(String level, int result) {
    TestBoard rig = scanning("an9: " + level, 0xC0);
    rig.write8(ADCS1, 0x22);
    rig.pass(CONVERSION - 1);
    assertThat(rig.read8(ADCS1)).as("BUSY and INTE").isEqualTo(0xA0);
    rig.pass(1);
    assertThat(rig.requests(134)).isTrue();
    assertThat(rig.readHalf(ADCR)).isEqualTo(result);
  }

  @ParameterizedTest
  @ValueSource(strings = {"AN9: 5.1V", "AN9: 1024", "AN9: -1", "AN9: 2.5", "AN32: 1"})
  void refusesWhatItCannotConvert(String levels) {
    assertThatThrownBy(() -> scanning(levels, 0))
        .isInstanceOf(BoardException.class)
        .hasMessageMatching(".*:1: (expected a level|no analogue input).*");
  }

  @Test
  void stopModeConvertsOneChannelForEachStart() {
    TestBoard rig = scanning("AN9: 400, AN10: 800", 0xE0);
    for (int channel : new int[] {9, 10, 9}) {
      rig.write8(ADCS1, 0x22);
      rig.pass(10 * CONVERSION);
      assertThat(rig.read8(ADCS0) & 0x1F).isEqualTo(channel);
      assertThat(rig.readHalf(ADCR)).as("8 bits").isEqualTo(channel == 9 ? 100 : 200);
    }
  }

  @Test
  void aSingleScanWaitsForTheHandlerAndThenEnds() {
    TestBoard rig = scanning("AN9: 400, AN10: 800", 0x00);
    rig.write8(ADCS1, 0x22);
    rig.pass(10 * CONVERSION);
    assertThat(rig.readHalf(ADCR)).isEqualTo(400);
    rig.write8(ADCS1, 0xA0);
    assertThat(rig.readHalf(ADCR)).isEqualTo(800);
    assertThat(rig.read8(ADCS1)).as("INT and INTE").isEqualTo(0x60);
  }

  @Test
  void aContinuousScanFollowsTheInputUntilBusyIsCleared() {
    TestBoard rig = scanning("AN9: 400", 0x80);
    rig.write8(ADCS1, 0x02);
    rig.pass(2 * CONVERSION);
    rig.deliver("adc.in", 9, 0x01, 0x23);
    rig.pass(CONVERSION);
    assertThat(rig.readHalf(ADCR)).isEqualTo(0x123);
    rig.write8(ADCS1, 0x00);
    rig.pass(CONVERSION);
    assertThat(rig.read8(ADCS1)).isZero();
  }
}
