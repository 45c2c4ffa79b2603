package org.frsim.emulation.board;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.frsim.core.EngineKind;
import org.frsim.core.Machine;
import org.frsim.core.device.Reset;
import org.frsim.devices.Block;
import org.frsim.devices.chips.Chips;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Board files that remove, move and add blocks, and put parts anywhere. */
class BlockChangesTest {
  private static final String ROM = "rom: {type: rom, size: 256K, address: 0xc0000}";

  private static TestBoard core(String sections) {
    return TestBoard.of("{extends: fr71, memories: {" + ROM + "}, " + sections + "}");
  }

  private static ChipBoard build(String yaml) {
    ChipBoard board = new ChipBoard(BoardFiles.fromSnapshot(yaml), EngineKind.INTERPRETER, true);
    board.machine().reset(Reset.PIN);
    return board;
  }

  @Test
  void aStubAnswersWhereARemovedUartWas() {
    TestBoard test = core("devices: {uart0: ~}, registers: {status: {address: 0x62, value: 8}}");
    assertThat(test.read8(0x62)).isEqualTo(8);
    assertThat(test.board.backplane().connectors().console().name()).isEqualTo("uart1");
    assertThat(test.board.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0x70, 0x8000, 0x08000000})
  void aMovedTimerInterruptsOnItsNewVector(int address) {
    TestBoard test = core("devices: {timer0: {address: " + address + ", vectors: 40}}");
    test.bus.write(address, 2, 10);
    test.bus.write(address + 6, 2, 0x1B);
    test.step(1000);
    assertThat(test.board.backplane().interrupt(40).isHigh()).isTrue();
    assertThat(test.board.backplane().interrupt(24).isHigh()).isFalse();
    assertThat(test.broken()).isEmpty();
    test.bus.read(0x4E, 2);
    assertThat(test.broken()).containsExactly("reserved-address");
  }

  @Test
  void anAddedUartSendsByDmaAndSurvivesASnapshot() {
    TestBoard test =
        core(
            """
            devices: {uart0: ~, utimer2: {type: u-timer, address: 0x74, vectors: 44},
              uart2: {type: uart, address: 0x70, vectors: [36, 37], clock: utimer2, dma-sources: [0x1a, 0x1b]}}
            """);
    StringBuilder sent = new StringBuilder();
    test.board
        .backplane()
        .connectors()
        .serialPort("uart2")
        .fromBoard()
        .connect(bytes -> sent.append((char) bytes[0]));
    test.board.load(TestBoard.DRAM, new byte[] {'o', 'k'});
    test.write8(0x77, 0x03);
    test.write8(0x76, 0);
    test.write8(0x72, 0x15);
    test.write8(0x240, 0x80);
    test.bus.write(0x1000, 4, TestBoard.DRAM);
    test.bus.write(0x1004, 4, 0x71);
    test.bus.write(0x204, 4, 0x0100);
    test.bus.write(0x200, 4, 0x9B010002);
    test.write8(0x70, 0x01);
    test.step(5000);
    assertThat(sent).hasToString("ok");
    assertThat(test.broken()).isEmpty();

    TestBoard copy = TestBoard.of(test.board.spec().portableText());
    copy.machine.restore(test.machine.save());
    assertThat(copy.machine.save().differences(test.machine.save())).isEmpty();
  }

  @Test
  void memoriesLieInLowIoAndFlashAtAFixedAddress() {
    TestBoard test =
        TestBoard.of(
            "{extends: fr71, memories: {"
                + ROM
                + ", low: {type: ram, size: 1K, address: 0x8000}, flash: {type: flash, size: 64K, address: 0x200000, maker-id: 0x20}}}");
    test.load(0x8000, "ldi:8 42,r4; ret");
    assertThat(test.run("ldi:32 0x8000,r1; call @r1").register(4)).isEqualTo(42);
    test.bus.write(0x200AAA, 2, 0xAA);
    test.bus.write(0x200554, 2, 0x55);
    test.bus.write(0x200AAA, 2, 0x90);
    assertThat(test.bus.read(0x200000, 2)).isEqualTo(0x20);
    assertThat(test.broken()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          registers: {s: {address: 0x62}}                                    | write 'devices: {uart0: ~}'
          memories: {m: {type: ram, size: 1K, address: 0}}                   | is taken by
          devices: {s: {type: stub, address: 0x5f, size: 1}}                 | taken by timer2.TMCSR2
          devices: {timer0: {address: 0x50}}                                 | are both at 0x00000050
          devices: {timer0: {address: 0x81}}                                 | a multiple of 4
          devices: {timer0: {address: 0xfffffffc}}                           | between 0 and 0xffffffff
          devices: {timer0: {address: 0xfffc}}                               | run over the end
          devices: {timer0: {vectors: 25}}                                   | cannot both have vector 25
          devices: {timer0: {vectors: 64}}                                   | from 16 to 63
          devices: {uart0: {vectors: 40}}                                    | needs 2 vectors, not 1
          devices: {timer2: {dma-sources: 0x10}}                             | DMA source 0x10
          devices: {bitsearch: {vectors: 40}}                                | unknown key 'vectors'
          devices: {timer0: {clock: utimer0}}                                | unknown key 'clock'
          devices: {utimer1: {clock: utimer0}}                               | a U-timer that comes before
          devices: {utimer0: ~}                                              | 'uart0' takes its clock from 'utimer0'
          devices: {uart7: {address: 0x70}}                                  | uart0-uart1
          devices: {u: {type: uart, address: 0x70, vectors: [40, 41]}}       | 'clock' is missing
          devices: {lan2: {type: lan, address: 0x03000000}}                  | its name is 'lan'
          devices: {phy: {type: stub, address: 0x8000, size: 4}}             | the name 'phy' is taken
          devices: {i2c: {interrupt: INT0}}                                  | cannot both have INT0
          devices: {gpio: ~}                                                 | needs the pins
          devices: {host: {type: stub, address: 0x8000, size: 4}}            | the name 'host' is taken
          memories: {f: {type: flash, size: 1M, chip-select: 6, sectors: [3 x 64K]}}    | add up to 192 KiB
          memories: {f: {type: flash, size: 1M, chip-select: 6, banks: [8K, 1016K]}}    | where a sector does
          memories: {f: {type: flash, size: 1M, chip-select: 6, device-id: [1, 2]}}     | one word or three
          devices: {s: {type: stub, address: 0x8000000, size: 65K}}          | to 64 KiB
          memories: {f: {type: flash, size: 64K, chip-select: 6, sectors: [1K, 2K, 1K, 2K, 1K, 2K, 1K, 2K, 1K, 2K, 1K, 2K, 1K, 2K, 1K, 2K, 40K]}} | at most 16
          memories: {ram: {maker-id: 1}}                                     | only for flash
          """)
  void aMistakeIsRefused(String section, String cause) {
    assertThatThrownBy(() -> build("{extends: mb91403, " + section + "}"))
        .isInstanceOf(BoardException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          devices: {uart9: ~}                                                | no 'uart9' in 'devices' to remove
          leds: {led0: ~, led7: ~}                                           | no 'led7' in 'leds' to remove
          memories: {m: {type: ram, size: 1M, chip-select: 6, width: 32}}    | only 16 data pins
          memories: {m: {type: flash, size: 16M, chip-select: 7}}            | 23 address pins reach only 8 MiB
          """)
  void aDoubtfulEntryGetsAWarning(String section, String problem) {
    assertThat(build("{extends: mb91403, " + section + "}").warnings())
        .singleElement()
        .asString()
        .contains(problem);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "timer0: {address: 0xb000}",
        "timer0: {address: 0x80000}",
        "s: {type: stub, address: 0xaffc, size: 8}"
      })
  void aBlockCannotLieOnTheChipsOwnMemory(String entry) {
    assertThatThrownBy(() -> build("{extends: mb91f467d, devices: {" + entry + "}}"))
        .hasMessageContaining("overlaps the chip's memory");
  }

  @Test
  void aStubAnswersInTheUnusedPartOfABlocksRange() {
    TestBoard test =
        TestBoard.of("{extends: mb91403, devices: {s: {type: stub, address: 0x01111000, size: 4}}}")
            .withExampleAreas();
    test.write8(0x01111001, 7);
    assertThat(test.bus.read(0x01111000, 4)).isEqualTo(0x070000);
  }

  static List<String> chips() {
    return Chips.NAMES;
  }

  @ParameterizedTest
  @MethodSource("chips")
  void anyBlockCanBeRemovedOrMovedOrTheMessageSaysWhyNot(String chip) {
    List<Block> blocks = Chips.named(chip).blocks();
    int built = 0;
    for (Block block : blocks) {
      built += tryWith(chip, block.name() + ": ~");
      assertThat(
              tryWith(chip, block.name() + ": {address: " + (0x08000000 + block.address()) + "}"))
          .as("only the code of a boot ROM ties %s to its address", block.name())
          .isEqualTo(block.type().name().equals("boot-rom") ? 0 : 1);
    }
    assertThat(built).isGreaterThan(blocks.size() / 2);
  }

  @ParameterizedTest
  @MethodSource("chips")
  void anyTypeCanBeAddedOrTheMessageSaysWhyNot(String chip) {
    Map<String, Block> types = new TreeMap<>();
    Chips.NAMES.forEach(
        other ->
            Chips.named(other)
                .blocks()
                .forEach(block -> types.putIfAbsent(block.type().name(), block)));
    int built = 0;
    for (Block block : types.values()) {
      String vectors =
          block.vectors().isEmpty()
              ? ""
              : ", vectors: " + block.vectors().stream().map(Block.Vector::number).toList();
      built +=
          tryWith(
              chip,
              block.name()
                  + ": {type: "
                  + block.type().name()
                  + ", address: "
                  + (0x08000000 + block.address())
                  + vectors
                  + "}");
    }
    assertThat(built).isGreaterThan(3);
  }

  /** Returns 1 if the board works and 0 if it is refused. Any other exception fails the test. */
  private static int tryWith(String chip, String entry) {
    long crystal = Chips.named(chip).clocks().crystal().max();
    try {
      Machine machine =
          build("{chip: " + chip + ", crystal: " + crystal + ", devices: {" + entry + "}}")
              .machine();
      machine.restore(machine.save());
      return 1;
    } catch (BoardException refused) {
      return 0;
    }
  }
}
