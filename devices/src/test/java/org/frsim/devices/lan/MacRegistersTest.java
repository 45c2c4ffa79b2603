package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.lan.LanDriver.BMPR10;
import static org.frsim.devices.lan.LanDriver.BMPR8;
import static org.frsim.devices.lan.LanDriver.DLCR7;
import static org.frsim.devices.lan.LanDriver.MILLISECOND;
import static org.frsim.devices.lan.LanDriver.SMI_MDCDIV;

import java.util.ArrayList;
import java.util.List;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.Lanes;
import org.frsim.core.device.Reset;
import org.frsim.core.state.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Manual 3.1 and 3.2. */
class MacRegistersTest {
  private final LanDriver rig = new LanDriver();

  @ParameterizedTest
  @CsvSource({
    // offset, size, value at reset, value once every bit is written as 1
    "0x00, 1, 0x00, 0x00", "0x01, 1, 0x00, 0x00", "0x02, 1, 0x00, 0x8E", "0x03, 1, 0x00, 0xFF",
    "0x04, 1, 0x02, 0x02", "0x05, 1, 0x41, 0x4B", "0x06, 1, 0x80, 0x80", "0x07, 1, 0x00, 0x0D",
    "0x08, 1, 0x00, 0xFF", "0x0D, 1, 0x00, 0xFF", "0x14, 4, 0, 0xFF11", "0x18, 4, 0, 0",
    "0x1C, 4, 0, -1", "0x20, 4, 0, 0x7FF", "0x24, 4, -1, -1", "0x28, 4, 0, 0x9F1F",
    "0x2C, 4, 0, 0", "0x30, 4, 0, 0xFFFF", "0x34, 4, 0, 0xFFFF", "0x38, 4, 0, 0x1F",
    "0x3C, 4, 7, 7", "0x44, 4, 0, 1", "0x48, 4, 11, 0x1F"
  })
  void resetValueAndWritableBits(int offset, int size, int atReset, int allOnes) {
    assertThat(rig.read(offset, size)).isEqualTo(atReset);
    rig.write(offset, size, Lanes.mask(size));
    assertThat(rig.read(offset, size)).isEqualTo(allOnes);
    rig.machine.reset(Reset.OPERATION);
    assertThat(rig.read(offset, size)).isEqualTo(atReset);
  }

  @Test
  void banksShareAddressesButNotValues() {
    for (int bank = 0; bank < 3; bank++) {
      rig.writeByte(DLCR7, bank << 2);
      rig.writeByte(0xA, 0x10 + bank);
    }
    rig.writeByte(DLCR7, 0x04);
    rig.writeByte(0xF, 0x5A);
    assertThat(rig.read(0xE, 2)).isEqualTo(0x005A);
    List<Integer> seen = new ArrayList<>();
    for (int bank = 0; bank < 4; bank++) {
      rig.writeByte(DLCR7, bank << 2);
      seen.add(rig.readByte(0xA));
    }
    assertThat(seen).containsExactly(0x10, 0x11, 0x12, 0x12);
    assertThat(rig.brokenRules()).isEmpty();
  }

  @Test
  void byteSwapOrdersDataButNotLengths() {
    rig.start().writeByte(DLCR7, 0x08);
    rig.receive(Frames.ofLength(60));
    assertThat(rig.readWord(BMPR8)).isEqualTo(60);
    assertThat(rig.readWord(BMPR8)).isEqualTo(0x91000002);

    rig.writeWord(BMPR8, 6);
    rig.writeWord(BMPR8, 0x04030201);
    rig.writeWord(BMPR8, 0xFFFF0605);
    rig.writeByte(BMPR10, 0x81);
    rig.pass(MILLISECOND);
    assertThat(rig.sent).containsExactly(new byte[] {1, 2, 3, 4, 5, 6});
  }

  @Test
  void debuggerReadsTakeNothing() {
    rig.start().receive(Frames.ofLength(60));
    State before = rig.machine.save();
    for (int offset = 0; offset <= SMI_MDCDIV; offset += 4) {
      rig.backplane.spaceOf(0x01100000, 1).read(offset, 4, Access.PEEK);
    }
    assertThat(rig.machine.save().differences(before)).isEmpty();
  }
}
