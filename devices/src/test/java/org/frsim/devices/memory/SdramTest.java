package org.frsim.devices.memory;

import static org.assertj.core.api.Assertions.assertThat;

import org.frsim.core.EngineKind;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.Bus;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SdramTest {
  private static final int SDRAM = 0x0400_0000;
  private static final int MCRA = 0x670;
  private static final int RCR = 0x684;

  private final ChipRig test =
      ChipRig.atReset(EngineKind.INTERPRETER, false)
          .withFlash()
          .withSdram(8 << 20, 2)
          .withExampleAreas();
  private final Bus bus = test.bus;

  /** Core manual 5.7.3.3. */
  private void start() {
    test.write8(MCRA, 0x07);
    test.enable(7, 0x0400, 0x7528, 0x1155);
    bus.write(RCR, 2, 0x4F49);
    bus.write(SDRAM, 4, 42);
  }

  @Test
  void worksAtFullSpeedAfterThePowerOnSequence() {
    start();
    assertThat(bus.read(SDRAM, 4)).isEqualTo(42);
    assertThat(bus.read(RCR, 2)).as("RRLD and PON clear themselves").isEqualTo(0x0F41);
    assertThat(Bus.fastIndex(bus.tables().write(), SDRAM)).isNotNegative();
    assertThat(test.broken()).isEmpty();
  }

  @Test
  void losesWritesBeforeIt() {
    test.enable(7, 0x0400, 0x7528, 0x1155);
    bus.write(SDRAM + 4, 4, 42);
    start();
    assertThat(bus.read(SDRAM + 4, 4)).isZero();
    assertThat(test.broken()).containsExactly("sdram-setup");
  }

  @Test
  void mcraAndMcrbAreOneRegisterAndMcraWins() {
    test.write8(MCRA + 1, 0x15);
    assertThat(bus.read(MCRA, 2)).isEqualTo(0x1515);
    bus.write(MCRA, 2, 0x2607);
    assertThat(bus.read(MCRA, 2)).isEqualTo(0x2626);
  }

  @Test
  void anAccessEndsSelfRefresh() {
    start();
    bus.write(RCR, 2, 0x8F41);
    assertThat(bus.read(RCR, 2, Access.MODIFY)).isEqualTo(0x0F41);
    assertThat(bus.peek(SDRAM, 4)).isEqualTo(42);
    assertThat(bus.read(RCR, 2)).isEqualTo(0x8F41);
    assertThat(bus.read(SDRAM, 4)).isEqualTo(42);
    assertThat(bus.read(RCR, 2)).isEqualTo(0x0F41);
  }

  @ParameterizedTest
  @CsvSource({"0x8F41,42,''", "0x0F41,0,stop-setup"})
  void onlySelfRefreshKeepsItThroughStopMode(int refresh, int kept, String rule) {
    start();
    bus.write(RCR, 2, refresh);
    test.run(ChipRig.store8(0x482, 1) + ChipRig.standby(0x93));
    assertThat(bus.peek(SDRAM, 4)).isEqualTo(kept);
    assertThat(String.join(",", test.broken())).isEqualTo(rule);
  }
}
