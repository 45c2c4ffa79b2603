package org.frsim.devices.lan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.frsim.devices.lan.LanDriver.BANKED;
import static org.frsim.devices.lan.LanDriver.BMPR8;
import static org.frsim.devices.lan.LanDriver.DLCR6;
import static org.frsim.devices.lan.LanDriver.DLCR7;
import static org.frsim.devices.lan.LanDriver.FL_CMD;
import static org.frsim.devices.lan.LanDriver.FL_DATA;
import static org.frsim.devices.lan.LanDriver.FL_STATUS;
import static org.frsim.devices.lan.LanDriver.FL_SUBNET;
import static org.frsim.devices.lan.LanDriver.MILLISECOND;
import static org.frsim.devices.lan.LanDriver.SMI_CMD;
import static org.frsim.devices.lan.LanDriver.SMI_DATA;
import static org.frsim.devices.lan.LanDriver.SMI_POLLINTVL;
import static org.frsim.devices.lan.LanDriver.SMI_STATUS;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test first does the right thing, which breaks no rule, and then the wrong one. */
class LanRulesTest {
  private final LanDriver rig = new LanDriver();

  @Test
  void sendingAt100NeedsMoreThan25Megahertz() {
    rig.start().send(Frames.ofLength(60));
    rig.pass(MILLISECOND);
    slowTheBusTo25Megahertz();
    assertBreaks("lan-100-clock", () -> rig.send(Frames.ofLength(60)));
  }

  @Test
  void receivingAt100NeedsItTooButAt10DoesNot() {
    slowTheBusTo25Megahertz();
    rig.start().poll(0b010).receive(Frames.ofLength(60));
    assertBreaks("lan-100-clock", () -> rig.poll(0b110).receive(Frames.ofLength(60)));
  }

  @Test
  void nodeIdIsLockedWhileRunning() {
    rig.start().writeByte(DLCR7, 0);
    assertBreaks("lan-live", () -> rig.writeByte(BANKED, 0xEE));
    assertThat(rig.receive(Frames.ofLength(60)).passed()).isTrue();
  }

  @Test
  void multicastRegistersMustNotBeReadWhileRunning() {
    rig.writeByte(DLCR7, 0x04);
    rig.readByte(0xF);
    rig.writeByte(DLCR6, 0);
    assertBreaks("lan-live", () -> rig.readByte(0xF));
  }

  @Test
  void filterTablesAreLockedWhileRunning() {
    rig.writeTable(0x0003_FF37, 0x0A01);
    rig.start();
    assertBreaks("lan-live", () -> rig.writeTable(0x100, 0x0B01));
    assertThat(rig.passes(Frames.tcp("10.0.0.1", 80))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0x10, 4, 60", "0x0A, 1, 0x81"})
  void loadingOrStartingDuringATransmission(int register, int size, int value) {
    rig.start().send(Frames.ofLength(60));
    rig.pass(MILLISECOND);
    rig.send(Frames.ofLength(60));
    assertBreaks("lan-tx-busy", () -> rig.write(register, size, value));
  }

  @ParameterizedTest
  @ValueSource(ints = {FL_DATA, FL_CMD})
  void filterWriteWhileBusy(int register) {
    rig.writeTable(0, 0x0001);
    rig.writeWord(FL_CMD, 0x0101);
    assertThat(rig.readWord(FL_STATUS)).isEqualTo(1);
    assertBreaks("filter-command", () -> rig.writeWord(register, 0x0201));
  }

  @ParameterizedTest
  @ValueSource(ints = {0x0C01, 0x0B11, 0x8C11, 0x0D01, 0x0F10})
  void filterCommandThatNamesNothing(int command) {
    rig.writeTable(0, 0xFB01);
    rig.writeTable(0, 0x7C11);
    assertBreaks("filter-command", () -> rig.writeTable(0, command));
  }

  @Test
  void smiCommandWhileBusyIsIgnored() {
    rig.readPhy(1);
    rig.writeWord(SMI_CMD, 0x0401);
    assertBreaks("smi-busy", () -> assertThat(rig.readPhy(0)).isEqualTo(0x01E1));
  }

  @Test
  void smiCommandWhilePollingIsIgnored() {
    rig.poll(0b111).writeWord(SMI_POLLINTVL, 0);
    rig.readPhy(4);
    rig.writeWord(SMI_POLLINTVL, 1);
    assertBreaks("smi-busy", () -> assertThat(rig.readPhy(0)).isEqualTo(0x01E1));
  }

  @ParameterizedTest
  @ValueSource(ints = {BMPR8, FL_CMD, FL_SUBNET, SMI_DATA, SMI_STATUS})
  void wordRegistersTakeWordsOnly(int register) {
    rig.readWord(register);
    assertBreaks("access-width", () -> rig.read(register + 2, 2));
  }

  private void slowTheBusTo25Megahertz() {
    long ticksPerSecond = rig.machine.scheduler().ticksPerSecond();
    rig.backplane.busClock().setPeriod(ticksPerSecond / 25_000_000 + 1);
  }

  private void assertBreaks(String rule, Runnable mistake) {
    assertThat(rig.brokenRules()).isEmpty();
    mistake.run();
    assertThat(rig.brokenRules()).containsExactly(rule);
  }
}
