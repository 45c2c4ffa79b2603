package org.frsim.devices.gpio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.frsim.core.device.Reset;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GpioTest {
  private static final int EXIFCR = 0x01140010;
  private static final int PACR = 0x01140020;
  private static final int PADR = 0x01140024;
  private static final int PBCR = 0x01140030;
  private static final int PBDR = 0x01140034;

  private final ChipRig rig = ChipRig.withParts();
  private final Pins pins = rig.pins();

  @Test
  void outputsLightLedsOfEitherPolarityAndAreAnnounced() {
    List<String> changes = new ArrayList<>();
    Objects.requireNonNull(rig.machine.ports().outputs().get("gpio.out"))
        .connect(message -> changes.add(Arrays.toString(message)));
    rig.write32(PADR, 0b0001);
    assertThat(pins.isLit("green") || pins.isLit("red")).isFalse();

    rig.write32(PACR, 0b0011);

    assertThat(pins.isLit("green") && pins.isLit("red")).isTrue();
    assertThat(changes).containsExactly("[22, 1]", "[23, 0]");
  }

  @Test
  void aChangeOfAnInputInterruptsUntilPortAIsRead() {
    pins.press("up", true);
    rig.write32(PACR, 0x101);
    rig.write32(PADR, 1);
    assertThat(rig.interrupt(5)).as("an earlier change, or an output's").isFalse();

    pins.press("up", false);
    assertThat(rig.interrupt(5)).isTrue();
    assertThat(rig.read32(PADR)).isEqualTo(0b1011);
    assertThat(rig.interrupt(5)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0, 0x3FFFFF", "1, 0x3FFFAA", "2, 0x2AAAAA", "3, 0x2AAAAA"})
  void portBDrivesOnlyThePinsThatTheExternalInterfaceLeavesIt(int select, int levels) {
    rig.write32(PBCR, -1);
    rig.write32(PBDR, 0xAAAAAAAA);
    rig.write32(EXIFCR, select << 9);

    assertThat(rig.read32(PBDR)).isEqualTo(levels);
  }

  @Test
  void theChipWinsOverTheOutsideWhoseLevelOutlastsAReset() {
    rig.write32(EXIFCR, 2 << 9);
    pins.drive(rig.pin("PB21"), true);
    rig.write32(PBCR, 1 << 21);
    assertThat(pins.isHigh(rig.pin("PB21"))).isFalse();

    rig.machine.reset(Reset.OPERATION);
    assertThat(pins.isHigh(rig.pin("PB21"))).isTrue();
  }

  @Test
  void anOpenInputReadsOneButAButtonOrLedKeepsItsLevel() {
    rig.write32(EXIFCR, 2 << 9);
    assertThat(rig.read32(PBDR)).isEqualTo(0x3FFFFF);
    assertThat(rig.read32(PADR)).as("open, a button to high, and two dark LEDs").isEqualTo(0b1010);
  }

  @Test
  void aChangeInStopModeIsSeenOnlyIfItLastsUntilTheClockIsBack() {
    rig.write32(PACR, 0x100);
    rig.backplane.stopMode().set(true);
    pins.press("up", true);
    pins.press("up", false);
    rig.backplane.stopMode().set(false);
    assertThat(rig.interrupt(5)).isFalse();

    rig.backplane.stopMode().set(true);
    pins.press("up", true);
    assertThat(rig.interrupt(5)).isFalse();
    rig.backplane.stopMode().set(false);
    assertThat(rig.interrupt(5)).isTrue();
  }

  @Test
  void theInterruptPinsReachTheCore() {
    assertThat(List.of(rig.interrupt(6), rig.interrupt(7))).containsExactly(false, true);
    pins.drive(rig.pin("INT6"), true);
    pins.press("down", true);
    assertThat(List.of(rig.interrupt(6), rig.interrupt(7))).containsExactly(true, false);
  }

  @Test
  void aWrongNameListsTheRightOnes() {
    assertThatThrownBy(() -> pins.isLit("blue")).hasMessageContaining("[green, red]");
  }
}
