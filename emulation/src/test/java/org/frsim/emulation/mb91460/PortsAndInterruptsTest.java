package org.frsim.emulation.mb91460;

import static org.assertj.core.api.Assertions.assertThat;

import org.frsim.core.isa.Assembler;
import org.frsim.core.isa.Reg;
import org.frsim.emulation.board.TestBoard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PortsAndInterruptsTest {
  private static final int PORTEN = 0x498;

  private final TestBoard rig = TestBoard.blank("extends: mb91f467d");

  @Test
  void aPortDrivesItsOutputsUnlessAPeripheralHasThem() {
    rig.write8(0x10, 0x03);
    assertThat(rig.pins().isLit("led0")).isFalse();
    rig.write8(0xD50, 0xFF);
    rig.write8(0xD90, 0x02);
    assertThat(rig.pins().isLit("led0")).isTrue();
    assertThat(rig.pins().isLit("led1")).isFalse();
  }

  @Test
  void inputsAreReadOnceThePortsAreEnabled() {
    rig.drive("P29_7", true);
    rig.write8(0xEC0 + 29, 0x01);
    assertThat(rig.read8(29)).isZero();
    rig.write8(PORTEN, 0x01);
    assertThat(rig.read8(29)).isEqualTo(0x81);
    assertThat(rig.read8(0xD00 + 29)).isEqualTo(0x81);
  }

  @Test
  void bitInstructionsKeepTheLatchOfAnInput() {
    rig.start("ldi:8 0x10,r1; borl 0x1,@r1; borl 0x2,@r1;" + TestBoard.store8(0xD50, 0xFF));
    rig.runMicros(100);
    assertThat(rig.read8(0x10)).isEqualTo(0x03);
  }

  @ParameterizedTest
  @CsvSource({"P24_2, 0x30, 2, 18", "P23_2, 0x34, 1, 25"})
  void anEdgeInterruptsButSettingUpDoesNot(String pin, int bank, int bit, int vector) {
    rig.write8(bank + 1, 1 << bit);
    rig.writeHalf(bank + 2, 2 << (2 * bit));
    rig.write8(PORTEN, 0x03);
    assertThat(rig.requests(vector)).isFalse();
    rig.drive(pin, true);
    assertThat(rig.requests(vector)).isTrue();
    assertThat(rig.broken()).isEmpty();
  }

  @Test
  void twoVectorsShareAnIcr() {
    Assembler.Program program =
        rig.start("stilm 31; orccr 0x10; bra end; first: bra first; second: bra second");
    rig.loadWord(0xFFFFC - 4 * 38, program.address("first"));
    rig.loadWord(0xFFFFC - 4 * 39, program.address("second"));
    rig.write8(0x440 + 11, 20);
    rig.writeHalf(0x1B0 + 8 * 7, 9);
    rig.writeHalf(0x1B6 + 8 * 7, 0x081B);
    rig.runMicros(2 * 32 * 10 - 10);
    assertThat(rig.machine.cpu().pc).isEqualTo(program.address("end"));
    rig.runMicros(30);
    assertThat(rig.machine.cpu().pc).isEqualTo(program.address("second"));
    assertThat(rig.machine.cpu().get(Reg.PS) >> 16 & 0x1F).as("ILM").isEqualTo(20);
  }

  @ParameterizedTest
  @CsvSource({"mb91f467d, 0xC210", "mb91f467d, 0x4B8", "mb91f465x, 0xD080", "mb91f465x, 0x4DC"})
  void aStubKeepsWhatIsWrittenAndIsQuiet(String board, int address) {
    TestBoard stubbed = TestBoard.blank("extends: " + board);
    stubbed.writeHalf(address, 0x1234);
    assertThat(stubbed.readHalf(address)).isEqualTo(0x1234);
    assertThat(stubbed.broken()).isEmpty();
    stubbed.write8(0x3E7, 0);
    assertThat(stubbed.broken()).containsExactly("reserved-address");
  }
}
