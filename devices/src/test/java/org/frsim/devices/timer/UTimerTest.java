package org.frsim.devices.timer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.frsim.devices.ChipRig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UTimerTest {
  private static final int UTIM0 = 0x64;
  private static final int UTIMC0 = 0x67;
  private static final int UTIM1 = 0x6C;
  private static final int UTIMC1 = 0x6F;
  private static final int UTIE = 0x10;
  private static final int UNDR = 0x08;
  private static final int CLKS = 0x04;
  private static final int RUN = 0x03;
  private static final int VECTOR = 45;

  private final ChipRig rig = ChipRig.peripherals();

  /** The examples of core manual 6.7.4: an output cycle is two underflows. */
  @ParameterizedTest
  @CsvSource({"5, 0, 12", "25, 1, 53", "60, 0, 122"})
  void outputPeriod(int reload, int ucc1, int cycles) {
    int control = ucc1 << 7 | UTIE | RUN;
    rig.write16(UTIM1, reload);
    rig.write8(UTIMC1, control);
    List<Integer> underflows = new ArrayList<>();
    for (int cycle = 1; cycle <= 3 * cycles; cycle++) {
      rig.pass(1);
      if (rig.requests(VECTOR + 1)) {
        underflows.add(cycle);
        rig.write8(UTIMC1, control);
      }
    }

    assertThat(underflows).hasSize(6).contains(reload + 1, cycles, 2 * cycles, 3 * cycles);
  }

  /** The example of core manual 6.7.5. */
  @Test
  void cascadedChannel0CountsChannel1sUnderflows() {
    cascade();
    rig.pass(3 * (0x100 - 2));
    List<Integer> upper = new ArrayList<>();
    for (int step = 0; step < 4; step++) {
      upper.add(rig.read16(UTIM0));
      assertThat(rig.requests(VECTOR)).isEqualTo(step == 3);
      for (int lower = 2; lower >= 0; lower--) {
        assertThat(rig.read16(UTIM1)).isEqualTo(lower);
        rig.pass(1);
      }
    }

    assertThat(upper).containsExactly(2, 1, 0, 0x100);
    assertThat(rig.broken()).isEmpty();
  }

  @Test
  void stoppingChannel1HoldsACascadedChannel0() {
    cascade();
    rig.pass(30);
    rig.write8(UTIMC1, 1);
    rig.pass(10_000);
    assertThat(rig.read16(UTIM0)).isEqualTo(0x100 - 10);

    rig.write8(UTIMC1, RUN);
    rig.pass(3 * (0x101 - 10) - 1);
    assertThat(rig.requests(VECTOR)).isFalse();
    rig.pass(1);
    assertThat(rig.requests(VECTOR)).isTrue();
  }

  @Test
  void startingWithAClearUnderflowsAtOnce() {
    rig.write16(UTIM0, 500);
    rig.write8(UTIMC0, 0x02);
    assertThat(rig.read16(UTIM0)).isZero();

    rig.pass(1);
    assertThat(rig.read8(UTIMC0)).isEqualTo(UNDR | RUN);
    assertThat(rig.read16(UTIM0)).isEqualTo(500);
  }

  private void cascade() {
    rig.write16(UTIM0, 0x100);
    rig.write16(UTIM1, 2);
    rig.write8(UTIMC0, UTIE | CLKS | RUN);
    rig.write8(UTIMC1, RUN);
  }
}
