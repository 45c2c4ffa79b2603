package org.frsim.devices.flash;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.frsim.core.bus.Access;
import org.frsim.core.device.Reset;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;

class NorFlashTest {
  private final ChipRig rig = ChipRig.withParts();
  private NorFlash flash = rig.flash;

  @Test
  void theQueryTableDescribesA16MegabitBootPart() {
    flash =
        new NorFlash(rig.machine, "big", new FlashChip(2 << 20, 16, FlashChip.Sectors.BOTTOM_BOOT));
    flash.write(0x55 * 2, 2, 0x98);
    assertThat(table(0x10, 7)).containsExactly('Q', 'R', 'Y', 2, 0, 0x40, 0);
    assertThat(table(0x27, 22))
        .containsExactly(
            0x15, 2, 0, 0, 0, 4, 0, 0, 0x40, 0, 1, 0, 0x20, 0, 0, 0, 0x80, 0, 0x1E, 0, 0, 1);
    flash.write(0, 2, 0xF0);
    command(0x90);
    assertThat(table(0, 3)).containsExactly(4, 0x2249, 0);
    flash.write(0, 2, 0xF0);
    assertThat(read(0)).isEqualTo(0xFFFF);
  }

  @Test
  void inByteModeTheKeysAreAtAaaAnd555() {
    flash =
        new NorFlash(rig.machine, "narrow", new FlashChip(64 << 10, 8, FlashChip.Sectors.UNIFORM));
    flash.write(0xAAA, 1, 0xAA);
    flash.write(0x555, 1, 0x55);
    flash.write(0xAAA, 1, 0xA0);
    flash.write(5, 1, 0x42);
    rig.passMicros(16);
    assertThat(flash.read(4, 4, Access.READ)).isEqualTo(0xFF42FFFF);
  }

  @Test
  void programmingShowsTheInverseOfBit7AndTogglesBit6() {
    command(0xA0);
    flash.write(0x100, 2, 0x1234);
    rig.passMicros(15);
    assertThat(read(0x100) & 0xA0).isEqualTo(0x80);
    assertThat(toggling(0x8000)).isEqualTo(0x40);
    assertThat(flash.read(0, 2, Access.PEEK)).isEqualTo(flash.read(0, 2, Access.PEEK));
    rig.passMicros(1);
    assertThat(read(0x100)).isEqualTo(0x1234);
  }

  @Test
  void programmingAZeroToOneFailsUntilAReset() {
    program(0, 0x00FF);
    program(0, 0x0F0F);
    assertThat(read(0) & 0x20).isEqualTo(0x20);
    flash.write(0, 2, 0xF0);
    assertThat(read(0)).isEqualTo(0x000F);
  }

  @Test
  void aWriteWithoutBothKeysDoesNothing() {
    flash.write(0xAAA, 2, 0xAA);
    flash.write(0xAAA, 2, 0xA0);
    flash.write(0, 2, 0);
    rig.passMicros(100);
    assertThat(read(0)).isEqualTo(0xFFFF);
  }

  @Test
  void sectorsNamedWithinTheWindowAreErasedAndNoOthers() {
    flash.memory().fill(0, flash.memory().size(), 0);
    erase(0x4002, 0x30);
    flash.write(0x8000, 2, 0x30);
    assertThat(read(0x4000) & 0x88).isZero();
    rig.passMicros(50);
    flash.write(0, 2, 0x30);
    assertThat(read(0x4000) & 0x88).isEqualTo(0x08);
    assertThat(List.of(toggling(0x4000), toggling(0))).containsExactly(0x44, 0x40);

    rig.passMicros(256_000);
    assertThat(
            IntStream.of(0x3FFE, 0x4000, 0x5FFE, 0x6000, 0x8000, 0xFFFE, 0x10000).map(this::read))
        .containsExactly(0, 0xFFFF, 0xFFFF, 0, 0xFFFF, 0xFFFF, 0);
  }

  @Test
  void topBootSectorsAreTheMirrorImage() {
    assertThat(new FlashChip(128 << 10, 16, FlashChip.Sectors.TOP_BOOT).sectorBounds())
        .containsExactly(0, 0x10000, 0x18000, 0x1A000, 0x1C000, 0x20000);
  }

  @Test
  void aSuspendedEraseLetsOtherSectorsBeUsed() {
    program(0, 0);
    erase(0, 0x30);
    rig.passMicros(100_050);
    flash.write(0, 2, 0xB0);
    program(0x10000, 0x55AA);
    rig.passMicros(500_000);
    assertThat(List.of(read(0x10000), toggling(0))).containsExactly(0x55AA, 0x04);

    flash.write(0, 2, 0x30);
    rig.passMicros(27_999);
    assertThat(toggling(0)).isEqualTo(0x44);
    rig.passMicros(2);
    assertThat(read(0)).isEqualTo(0xFFFF);
  }

  @Test
  void chipEraseTakesEverything() {
    flash.memory().fill(0, flash.memory().size(), 0);
    erase(0xAAA, 0x10);
    rig.passMicros(5 * 128_000 + 1);
    assertThat(flash.memory().readBytes(0, 128 << 10)).containsOnly(0xFF);
  }

  @Test
  void bypassProgramsInTwoCyclesUntilItIsLeft() {
    command(0x20);
    for (int value : new int[] {0xA0, 0x1111, 0x90, 0, 0xA0, 0}) {
      flash.write(0, 2, value);
      rig.passMicros(16);
    }
    assertThat(read(0)).isEqualTo(0x1111);
  }

  @Test
  void aBurstOfCommandsChangesTheMapOnlyTwice() {
    List<Boolean> direct = new ArrayList<>();
    flash.onWindowChange(() -> direct.add(flash.window(0, 0x20000).directFetch()));
    for (int offset = 0; offset < 200; offset += 2) {
      program(offset, offset);
    }
    rig.passMicros(100_000);
    assertThat(direct).containsExactly(false, true);
  }

  @Test
  void onlyTheResetPinEndsAMode() {
    command(0x90);
    rig.machine.reset(Reset.SETTINGS);
    assertThat(read(0)).isEqualTo(4);
    rig.machine.reset(Reset.PIN);
    assertThat(read(0)).isEqualTo(0xFFFF);
  }

  private int[] table(int first, int count) {
    return IntStream.range(first, first + count).map(word -> read(2 * word)).toArray();
  }

  private int read(int offset) {
    return flash.read(offset, 2, Access.READ);
  }

  private int toggling(int offset) {
    int first = read(offset);
    return first ^ read(offset);
  }

  private void unlock() {
    flash.write(0x555 * 2, 2, 0xAA);
    flash.write(0x2AA * 2, 2, 0x55);
  }

  private void command(int code) {
    unlock();
    flash.write(0x555 * 2, 2, code);
  }

  private void program(int offset, int value) {
    command(0xA0);
    flash.write(offset, 2, value);
    rig.passMicros(16);
  }

  private void erase(int offset, int code) {
    command(0x80);
    unlock();
    flash.write(offset, 2, code);
  }
}
