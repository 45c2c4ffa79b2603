package org.frsim.devices;

import static org.assertj.core.api.Assertions.assertThat;

import org.frsim.core.device.Reset;
import org.frsim.core.time.Scheduler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeripheralResetTest {
  /** From the I/O map (manual Appendix A), with undefined bits as 0. */
  @ParameterizedTest
  @CsvSource({
    "0x40, 4, 0",
    "0x44, 2, 0x001F",
    "0x4E, 2, 0",
    "0x56, 2, 0",
    "0x5E, 2, 0",
    "0x60, 4, 0x08000400",
    "0x68, 4, 0x08000400",
    "0x64, 2, 0",
    "0x67, 1, 1",
    "0x6F, 1, 1",
    "0x200, 4, 0",
    "0x224, 4, 0",
    "0x240, 1, 0",
    "0x440, 4, 0x1F1F1F1F",
    "0x46C, 4, 0x1F1F1F1F"
  })
  void everyResetRestoresTheManualsValue(int address, int size, int expected) {
    ChipRig rig = ChipRig.peripherals();
    assertThat(rig.bus.read(address, size)).isEqualTo(expected);

    rig.bus.write(address, size, 0x52525252);
    rig.machine.reset(Reset.OPERATION);

    assertThat(rig.bus.read(address, size)).isEqualTo(expected);
    assertThat(rig.machine.scheduler().nextEventTime()).isEqualTo(Scheduler.NEVER);
  }
}
