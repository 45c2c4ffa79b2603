package org.frsim.emulation.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.bus.Access;
import org.frsim.core.state.State;
import org.frsim.devices.Backplane;
import org.frsim.devices.chips.Chips;
import org.frsim.devices.chips.Mb91403;
import org.frsim.devices.flash.FlashChip;
import org.frsim.devices.flash.NorFlash;
import org.frsim.devices.i2c.Eeprom;
import org.frsim.devices.i2c.I2cBus;
import org.frsim.devices.i2c.OutsideMasterEnd;
import org.frsim.devices.i2c.Transfer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackingFileTest {
  @TempDir Path directory;

  private final Backplane chip =
      Chips.build(Mb91403.CHIP.withOnly("i2c"), 66_000_000, EngineKind.INTERPRETER, false);
  private final Machine machine = chip.machine();
  private final NorFlash flash = newFlash("flash");

  @Test
  void itCarriesTheContentsToTheNextRun() throws IOException {
    Path file = directory.resolve("flash.bin");
    BackingFile first = new BackingFile(file, flash.cells());
    program(0, 0x1122);
    program(2, 0x3344);
    first.close();

    NorFlash next = newFlash("next");
    new BackingFile(file, next.cells());
    assertThat(next.read(0, 4, Access.READ)).isEqualTo(0x11223344);
    assertThat(directory.toFile().list()).containsExactly("flash.bin");
  }

  @Test
  void goingBackInTimeNeverLeavesAMixtureInTheFile() throws IOException {
    Path file = directory.resolve("flash.bin");
    new BackingFile(file, flash.cells());
    State start = machine.save();
    program(0, 0x1111);
    program(2, 0x2222);

    machine.restore(start);
    machine.ports().setMuted(true);
    program(0, 0x1111);
    machine.ports().setMuted(false);
    assertThat(Files.readAllBytes(file)).asHexString().startsWith("11112222FFFF");

    program(4, 0x3333);
    assertThat(Files.readAllBytes(file)).asHexString().startsWith("1111FFFF3333");
  }

  @Test
  void aFileOfAnotherSizeIsRefusedAndLeftAlone() throws IOException {
    Path file = Files.writeString(directory.resolve("notes.txt"), "notes");
    assertThatThrownBy(() -> new BackingFile(file, flash.cells()))
        .hasMessageContaining("has 5 bytes, but flash has 131072");
    assertThatThrownBy(() -> new BackingFile(directory.resolve("no/flash.bin"), flash.cells()))
        .hasMessageContaining("directory does not exist");
    assertThat(file).hasContent("notes");
  }

  @Test
  void aFileThatAnotherRunMadeMeanwhileIsNotReplaced() throws IOException {
    Path file = directory.resolve("flash.bin");
    try (BackingFile backing = new BackingFile(file, flash.cells())) {
      backing.stage();
      Files.writeString(file, "the other run's");
      assertThatThrownBy(backing::commit)
          .hasMessageContaining("flash.bin is in use by another run");
    }
    assertThat(file).hasContent("the other run's");
    assertThat(directory.toFile().list()).containsExactly("flash.bin");
  }

  @Test
  void anEepromsFileHasEachFinishedWrite() throws IOException {
    Path file = directory.resolve("eeprom.bin");
    BackingFile backing =
        new BackingFile(file, new Eeprom(chip.find(I2cBus.class), "eeprom", 0x54, 1024));
    backing.stage();
    backing.commit();
    new OutsideMasterEnd(chip.connectors().i2c()).begin(Transfer.of(0x54, new byte[] {1, 0x42}, 0));
    passMicros(1000);
    assertThat(Files.readAllBytes(file)).hasSize(1024).containsOnly(0xFF);
    passMicros(5000);
    assertThat(Files.readAllBytes(file)).startsWith(0xFF, 0x42, 0xFF);
  }

  private NorFlash newFlash(String name) {
    return new NorFlash(machine, name, new FlashChip(128 << 10, 16, FlashChip.Sectors.UNIFORM));
  }

  private void program(int offset, int value) {
    flash.write(2 * 0x555, 2, 0xAA);
    flash.write(2 * 0x2AA, 2, 0x55);
    flash.write(2 * 0x555, 2, 0xA0);
    flash.write(offset, 2, value);
    passMicros(20);
  }

  private void passMicros(long micros) {
    machine
        .scheduler()
        .advanceTo(machine.scheduler().now() + machine.scheduler().toTicks(1000 * micros));
  }
}
