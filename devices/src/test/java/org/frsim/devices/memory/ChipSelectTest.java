package org.frsim.devices.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.ChipRig.RAM;
import static org.frsim.devices.ChipRig.ROM;

import java.util.List;
import java.util.Objects;
import org.frsim.core.bus.Bus;
import org.frsim.core.device.Reset;
import org.frsim.core.state.State;
import org.frsim.devices.ChipRig;
import org.frsim.devices.ExternalBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChipSelectTest {
  private static final int OUTSIDE = 0x0200_0000;

  private final ChipRig test =
      ChipRig.atReset().withRam("sram", 6, 0x02000000, 128 << 10, 2).withExampleAreas();
  private final Bus bus = test.bus;
  private final ExternalBus external = Objects.requireNonNull(test.backplane.externalBus());

  /** MB91403 manual 1.6.1. */
  @ParameterizedTest
  @CsvSource({
    "0,0x000C0000,0x000FFFFF", "1,0x00100000,0x0010FFFF", "2,0x010F0000,0x010FFFFF",
    "3,0x01100000,0x0113FFFF", "4,0x01140000,0x0114FFFF", "5,0x01150000,0x0115FFFF"
  })
  void theManualsSettingsGiveItsAddressMap(int select, int first, int last) {
    assertCovers(select, first, last);
    assertThat(test.broken()).isEmpty();
  }

  /** Core manual 5.5. */
  @ParameterizedTest
  @CsvSource({
    "0x0003,0,0x00030000,0x0003FFFF",
    "0x0FFC,2,0x0FFC0000,0x0FFFFFFF",
    "0x0011,4,0x00100000,0x001FFFFF"
  })
  void anAreaIsAlignedToItsSize(int start, int size, int first, int last) {
    test.enable(1, start, size << 12 | 0x0820, 8);
    assertCovers(1, first, last);
    bus.write(last, 1, 9);
    assertThat(test.read8(first + 0xFFFF)).isEqualTo(9);
  }

  private void assertCovers(int select, int first, int last) {
    assertThat(List.of(first, last)).map(external::chipSelectAt).containsOnly(select);
    assertThat(List.of(first - 1, last + 1)).map(external::chipSelectAt).doesNotContain(select);
  }

  @Test
  void afterAResetTheRomIsEverywhereEvenWhenDisabled() {
    ChipRig fresh = ChipRig.atReset();
    fresh.write8(ChipRig.CSER, 0);
    assertThat(fresh.bus.read(0xFFFF_FFFC, 4)).isEqualTo(ROM);
    assertThat(fresh.bus.read(0x13FFFC, 4)).isEqualTo(ROM);
  }

  @Test
  void ordinaryMemoriesAreOnTheFastPath() {
    test.enable(6, 0x0200, 0x1420, 8);
    for (int address : List.of(RAM, OUTSIDE, ChipRig.DRAM)) {
      assertThat(Bus.fastIndex(bus.tables().read(), address)).isNotNegative();
      assertThat(Bus.fastIndex(bus.tables().write(), address)).isNotNegative();
    }
    assertThat(List.of(ROM, RAM, OUTSIDE, 0x18000)).allMatch(at -> bus.codeIndex(at) >= 0);
  }

  @Test
  void aMemoryKeepsItsContentsWhenItsAreaMoves() {
    bus.write(RAM + 8, 4, 0x1234);
    test.enable(1, 0x8000, 0x0820, 8);
    assertThat(bus.read(0x8000_0008, 4)).isEqualTo(0x1234);
    assertThat(bus.read(RAM + 8, 4)).isZero();
    assertThat(test.broken()).containsExactly("reserved-address");
  }

  @Test
  void aPartSeesTheLowAddressBitsWhereverItsAreaStarts() {
    test.enable(6, 0x0200, 0x3420, 8);
    bus.write(OUTSIDE + 0x10004, 4, 5);
    assertThat(bus.read(OUTSIDE + 0x70004, 4)).isEqualTo(5);
    test.enable(6, 0x0301, 0x0420, 8);
    assertThat(bus.read(0x0301_0004, 4)).isEqualTo(5);
  }

  @Test
  void registersMoveAndRepeatWithTheirArea() {
    test.enable(2, 0x0300, 0x1020, 0x2048);
    assertThat(test.read8(0x0301_0002)).as("I2C's CCR").isEqualTo(0x80);
  }

  @Test
  void writesAreLostWithoutWren() {
    bus.write(RAM, 4, 1);
    test.enable(1, 0x0010, 0x0800, 8);
    bus.write(RAM, 4, 2);
    bus.write(ROM, 4, 2);
    assertThat(bus.read(RAM, 4)).isOne();
    assertThat(bus.read(ROM, 4)).isNotEqualTo(2);
  }

  /** MB91403 manual Appendix D: a word 01020304 lies in memory as 04 03 02 01. */
  @Test
  void aLittleEndianAreaSwapsBytes() {
    test.enable(6, 0x0200, 0x1430, 8);
    bus.write(OUTSIDE, 4, 0x01020304);
    bus.write(OUTSIDE + 4, 2, 0x0102);
    bus.write(OUTSIDE + 6, 1, 0x01);
    assertThat(List.of(bus.read(OUTSIDE, 4), bus.read(OUTSIDE + 4, 2), bus.read(OUTSIDE + 6, 1)))
        .containsExactly(0x01020304, 0x0102, 0x01);
    test.enable(6, 0x0200, 0x1420, 8);
    assertThat(List.of(bus.read(OUTSIDE, 4), bus.read(OUTSIDE + 4, 4)))
        .containsExactly(0x04030201, 0x02010100);
    assertThat(test.broken()).isEmpty();
  }

  /** Appendix D.1: copying a word byte by byte gives the wrong number. */
  @Test
  void bytesAreNotSwapped() {
    test.enable(6, 0x0200, 0x1430, 8);
    for (int i = 0; i < 4; i++) {
      test.write8(OUTSIDE + i, i + 1);
    }
    assertThat(bus.read(OUTSIDE, 4)).isEqualTo(0x04030201);
  }

  @Test
  void cs0IsAlwaysBigEndian() {
    bus.write(0x642, 2, 0x2950);
    assertThat(bus.read(0x642, 2)).isEqualTo(0x2940);
  }

  @Test
  void aMaskAreaChangesPartOfItsBase() {
    test.enable(6, 0x0200, 0x1420, 8);
    bus.write(OUTSIDE, 4, 0x01020304);
    bus.write(OUTSIDE + 0x10000, 4, 0x01020304);
    test.enable(7, 0x0201, 0x043F, 8);
    assertThat(bus.read(OUTSIDE, 4)).isEqualTo(0x01020304);
    assertThat(bus.read(OUTSIDE + 0x10000, 4)).isEqualTo(0x04030201);
    assertThat(external.chipSelectAt(OUTSIDE + 0x10000)).isEqualTo(6);
    assertThat(test.broken()).isEmpty();

    test.enable(7, 0x0201, 0x041F, 8);
    assertThat(bus.read(OUTSIDE + 0x10000, 4))
        .as("a read-only mask does nothing")
        .isEqualTo(0x01020304);
  }

  @Test
  void aBusWiderThanThePartLosesTheOtherLanes() {
    test.enable(6, 0x0200, 0x1820, 8);
    bus.write(OUTSIDE, 4, 0x01020304);
    assertThat(bus.read(OUTSIDE, 4)).isEqualTo(0x01020000);
    assertThat(test.broken()).containsExactly("area-setup");
  }

  @Test
  void flyByWaitsFollowIowrAndRdw() {
    test.write8(0x679, 0x5C);
    assertThat(external.flyByWaits(1)).isEqualTo(12);
    test.write8(0x683, 2);
    assertThat(external.flyByWaits(1)).isEqualTo(3);
  }

  /** Core manual 5.7.1.5 (two waits give four cycles), 5.7.1.4 and 5.7.1.11. */
  @ParameterizedTest
  @CsvSource({
    "0x0420,0x0008,2,false,2", "0x0420,0x2008,2,false,4", "0x0420,0x2008,4,false,8",
    "0x0420,0x0018,4,true,6", "0x0220,0x1108,4,false,9", "0x0420,0x000B,2,false,4",
    "0x0420,0x000C,4,false,6"
  })
  void anAccessHoldsTheBusForItsCycles(
      int configuration, int waits, int size, boolean write, int cycles) {
    test.enable(6, 0x0200, configuration, waits);
    assertThat(external.accessTicks(OUTSIDE, size, write)).isEqualTo(cycles * 1680L);
  }

  @Test
  void theModeRegisterShowsOnlyInAnInteHandler() {
    test.program("ldi:32 0x7fd,r1; ldub @r1,r2; inte; handler: ldub @r1,r3");
    test.setVector(9, test.address("handler"));
    test.finish();
    assertThat(List.of(test.register(2), test.register(3))).containsExactly(0, 2);
  }

  @Test
  void aRestoreBringsBackTheMap() {
    bus.write(RAM, 4, 3);
    State saved = test.machine.save();
    test.machine.reset(Reset.PIN);
    test.machine.restore(saved);
    assertThat(bus.read(RAM, 4)).isEqualTo(3);
  }
}
