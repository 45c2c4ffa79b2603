package org.frsim.devices.i2c;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.frsim.devices.ChipRig;
import org.frsim.devices.i2c.Transfer.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartsTest {
  private final ChipRig rig = ChipRig.withParts();
  private final OutsideMasterEnd master = new OutsideMasterEnd(rig.backplane.connectors().i2c());

  @Test
  void anEepromIgnoresItsAddressForAWriteCycle() {
    write(0x50, "1234abcd");
    rig.passMicros(4900);
    assertThat(run(transfer(0x50, "", 0)).outcome()).isEqualTo(Outcome.ADDRESS_REFUSED);
    rig.passMicros(100);
    assertThat(read(0x50, "1233", 3)).isEqualTo("ffabcd");
    assertThat(read(0x50, "", 1)).isEqualTo("ff");
  }

  @Test
  void writesWrapInTheirPageAndReadsAtTheEnd() {
    write(0x50, "003f0102");
    rig.passMicros(5000);
    assertThat(read(0x50, "003f", 2)).isEqualTo("01ff");
    assertThat(read(0x50, "7fff", 2)).isEqualTo("ff02");
  }

  @Test
  void aSmallEepromTakesItsBlockFromTheAddress() {
    write(0x56, "0077");
    rig.passMicros(5000);
    assertThat(read(0x55, "ff", 2)).isEqualTo("ff77");
  }

  @Test
  void aWriteThatIsBrokenOffStoresNothing() {
    run(transfer(0x50, "00001122", 0).cutAfter(39));
    assertThat(read(0x50, "0000", 1)).isEqualTo("ff");
  }

  @Test
  void twoPartsCannotShareAnAddress() {
    assertThatThrownBy(() -> new Lm75(rig.i2c(), "second", 0x57, 0))
        .hasMessage("I2C address 0x57 is taken by small");
  }

  @ParameterizedTest
  @CsvSource({
    "125, 7d00",
    "25, 1900",
    "0.5, 0080",
    "0, 0000",
    "-0.5, ff80",
    "-25, e700",
    "-55, c900"
  })
  void anLm75GivesNineBitsOfHalfDegrees(double celsius, String bytes) {
    Lm75.setTemperature(rig.machine, "lm75", celsius);
    assertThat(read(0x48, "", 2)).isEqualTo(bytes);
  }

  @Test
  void itsThermostatTripsAbove80AndLetsGoBelow75() {
    assertThat(read(0x48, "02", 2) + read(0x48, "03", 2)).isEqualTo("4b005000");
    assertThat(List.of(alarmsAt(80), alarmsAt(80.5), alarmsAt(75), alarmsAt(74.5)))
        .containsExactly(false, true, true, false);
  }

  @Test
  void inInterruptModeAReadClearsTheAlarmAndFaultsAreCounted() {
    write(0x48, "010a");
    write(0x48, "031e00");
    write(0x48, "021400");
    assertThat(List.of(alarmsAt(40), alarmsAt(40))).containsExactly(false, true);
    assertThat(read(0x48, "01", 1)).isEqualTo("0a");
    assertThat(List.of(alarmsAt(40), alarmsAt(40), alarmsAt(10), alarmsAt(10)))
        .containsExactly(false, false, false, true);
  }

  @Test
  void shutdownFreezesTheReading() {
    write(0x48, "0101");
    assertThat(alarmsAt(100)).isFalse();
    assertThat(read(0x48, "00", 2)).isEqualTo("1900");
  }

  private boolean alarmsAt(double celsius) {
    Lm75.setTemperature(rig.machine, "lm75", celsius);
    rig.passMicros(100_000);
    return !rig.pins().isHigh(rig.pin("PB0"));
  }

  private void write(int address, String hex) {
    assertThat(run(transfer(address, hex, 0)).outcome()).isEqualTo(Outcome.DONE);
  }

  private String read(int address, String hex, int count) {
    return HexFormat.of().formatHex(run(transfer(address, hex, count)).read());
  }

  private static Transfer transfer(int address, String hex, int readLength) {
    return Transfer.of(address, HexFormat.of().parseHex(hex), readLength).fast();
  }

  private Transfer.Result run(Transfer transfer) {
    master.begin(transfer);
    rig.await(() -> master.result() != null);
    return Objects.requireNonNull(master.result());
  }
}
