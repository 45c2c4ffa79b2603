package org.frsim.devices.bitsearch;

import static org.assertj.core.api.Assertions.assertThat;

import org.frsim.devices.ChipRig;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BitSearchTest {
  private static final int BSD0 = 0x3F0;
  private static final int BSD1 = 0x3F4;
  private static final int BSDC = 0x3F8;
  private static final int BSRR = 0x3FC;

  private final ChipRig rig = ChipRig.peripherals();

  /** The examples of core manual 6.5.5. */
  @ParameterizedTest
  @CsvSource({
    "0x3F0, 0xFFFFF000, 20",
    "0x3F0, 0xF849E0AA, 5",
    "0x3F0, 0x8002AAAA, 1",
    "0x3F0, 0xFFFFFFFF, 32",
    "0x3F4, 0x20000000, 2",
    "0x3F4, 0x01234567, 7",
    "0x3F4, 0x0003FFFF, 14",
    "0x3F4, 1, 31",
    "0x3F4, 0, 32",
    "0x3F8, 0x20000000, 2",
    "0x3F8, 0x01234567, 7",
    "0x3F8, 0x0003FFFF, 14",
    "0x3F8, 1, 31",
    "0x3F8, 0, 32",
    "0x3F8, 0xFFFFF000, 20",
    "0x3F8, 0xF849E0AA, 5",
    "0x3F8, 0x8002AAAA, 1",
    "0x3F8, 0xFFFFFFFF, 32"
  })
  void findsThePosition(int register, long data, int position) {
    rig.write32(register, (int) data);

    assertThat(rig.read32(BSRR)).isEqualTo(position);
    assertThat(rig.broken()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {BSD0, BSDC})
  void savingBsd1KeepsAnyKindOfSearch(int register) {
    rig.write32(register, 0xFFFFF000);
    int saved = rig.read32(BSD1);
    rig.write32(BSD1, 1);

    rig.write32(BSD1, saved);

    assertThat(rig.read32(BSRR)).isEqualTo(20);
  }
}
