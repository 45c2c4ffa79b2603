package org.frsim.emulation.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.Stop;
import org.frsim.core.bus.Bus;
import org.frsim.core.device.Reset;
import org.frsim.core.isa.Assembler;
import org.frsim.devices.ChipRule;
import org.frsim.devices.connector.InterruptLine;
import org.frsim.devices.gpio.Pins;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The MB91302 starter kit, set up with the values that its fact sheet gives. */
class StarterKitTest {
  private static final int FLASH = 0x01000000;
  private static final int SDRAM = 0x02000000;
  private static final int SECOND_BANK = FLASH + 0x100000;

  private final ChipBoard board =
      new ChipBoard(BoardFiles.open("mb91302-sk"), EngineKind.INTERPRETER, false);
  private final Machine machine = board.machine();
  private final Bus bus = machine.bus();

  /** Code in flash calls code in the cache's RAM, which moves the flash and jumps back into it. */
  @BeforeEach
  void boot() {
    load(0x80000, "ldi:32 0x18000,r1; jmp @r1");
    load(
        0x18000, "ldi:32 0x640,r1; ldi:32 0x01007422,r0; st r0,@r1; ldi:32 0x01080100,r1; jmp @r1");
    load(0x01080100, "ldi:8 42,r4; idle: nop; bra idle");
    board.load(0xFFFF8, new byte[] {1, 0, 0, 0, 0, 8, 0, 0});
    machine.reset(Reset.PIN);
    machine.run(Long.MAX_VALUE, 20);
    assertThat(machine.cpu().get(4)).isEqualTo(42);
  }

  @Test
  void itRunsAt60MegahertzButNotAt75() {
    bus.write(0x484, 1, 0x34);
    bus.write(0x484, 1, 0x36);
    assertThat(machine.cpuClock().hertz()).isEqualTo(60_000_000);
    assertThat(board.backplane().peripheralClock().hertz()).isEqualTo(15_000_000);
    assertThat(machine.rules().violations()).isEmpty();
    bus.write(0x484, 1, 0x46);
    assertThat(machine.rules().counts()).containsOnlyKeys(ChipRule.CLOCK_LIMIT);
  }

  @Test
  void ponWithSelfWarnsAndStartsTheSdram() {
    bus.write(0x658, 4, 0x02007868);
    bus.write(0x66C, 2, 0x1159);
    bus.write(0x680, 1, 0x41);
    bus.write(0x684, 2, 0xE247);
    bus.write(0x684, 2, 0xE24F);
    bus.write(SDRAM, 4, 0x12345678);
    assertThat(bus.read(SDRAM, 4)).isEqualTo(0x12345678);
    assertThat(bus.read(0x684, 2) & 0x8000).as("SELF").isZero();
    assertThat(machine.rules().counts()).containsExactly(Map.entry(ChipRule.SDRAM_SETUP, 1L));
  }

  @ParameterizedTest
  @CsvSource({"0x60, 30", "0x68, 31", "0x70, 32"})
  void eachUartHasItsTransmitVector(int address, int vector) {
    bus.write(address, 1, 1);
    assertThat(board.backplane().connectors().interruptLines())
        .filteredOn(line -> line.request().isHigh())
        .map(InterruptLine::vector)
        .containsExactly(vector);
  }

  @Test
  void portGLightsTheLedsUnlessAPeripheralHasThePin() {
    Pins pins = board.pins();
    bus.write(0x10, 1, 0x81);
    bus.write(0x400, 1, 0x8F);
    bus.write(0x410, 1, 0x80);
    pins.drive(pins.named("PG4"), true);
    assertThat(List.of(pins.isLit("led0"), pins.isLit("led1"), pins.isLit("led7")))
        .containsExactly(true, false, false);
    assertThat(bus.read(0x10, 1)).isEqualTo(0x91);
  }

  @Test
  void aPinInterruptsOnAnyEdgeWithoutAWarning() {
    bus.write(0x42, 2, 0x0002);
    bus.write(0x40, 2, 0x0001);
    board.pins().drive(board.pins().named("INT0"), true);
    assertThat(board.backplane().interrupt(16).isHigh()).isTrue();
    bus.write(0x78, 4, -1);
    assertThat(machine.rules().violations()).isEmpty();
  }

  @Test
  void autoselectGivesThreeWordsInOneBankUntilTheResetCommand() {
    command(SECOND_BANK, 0x90);
    command(SECOND_BANK, 0xA0);
    bus.write(SECOND_BANK, 2, 0);
    assertThat(IntStream.of(0, 1, 0xE, 0xF).map(word -> bus.read(SECOND_BANK + 2 * word, 2)))
        .containsExactly(0x01, 0x227E, 0x2202, 0x2201);
    assertThat(bus.read(FLASH, 2)).isEqualTo(0xFFFF);
    bus.write(SECOND_BANK, 2, 0xF0);
    assertThat(bus.read(SECOND_BANK, 2)).isEqualTo(0xFFFF);
  }

  @Test
  void theQueryTableHasThreeRegions() {
    bus.write(FLASH + 2 * 0x55, 2, 0x98);
    assertThat(IntStream.rangeClosed(0x27, 0x38).map(word -> bus.read(FLASH + 2 * word, 2)))
        .containsExactly(0x17, 2, 0, 0, 0, 3, 7, 0, 0x20, 0, 0x7D, 0, 0, 1, 7, 0, 0x20, 0);
  }

  @Test
  void codeRunsFromOneBankWhileAnotherErases() {
    int lastSector = FLASH + 0x7FE000;
    board.load(lastSector - 2, new byte[4]);
    command(lastSector, 0x80);
    unlock(lastSector);
    bus.write(lastSector, 2, 0x30);
    assertThat(bus.read(FLASH + 0x700000, 2) ^ bus.read(FLASH + 0x700000, 2))
        .as("DQ6")
        .isEqualTo(0x40);
    assertThat(bus.read(FLASH + 0x6FFFFE, 2)).isEqualTo(0xFFFF);
    Stop stop = machine.run(machine.scheduler().toTicks(130_000_000), Long.MAX_VALUE);
    assertThat(stop.pc()).isBetween(0x01080102, 0x01080104);
    assertThat(List.of(bus.read(lastSector - 2, 2), bus.read(lastSector, 2)))
        .containsExactly(0, 0xFFFF);
  }

  private void command(int sector, int code) {
    unlock(sector);
    bus.write(sector + 2 * 0x555, 2, code);
  }

  private void unlock(int sector) {
    bus.write(sector + 2 * 0x555, 2, 0xAA);
    bus.write(sector + 2 * 0x2AA, 2, 0x55);
  }

  private void load(int address, String source) {
    board.load(address, Assembler.assemble(address, source).bytes());
  }
}
